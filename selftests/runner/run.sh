#!/bin/bash
# SPDX-License-Identifier: MIT
#
# tessera run: that each kind of check can fail, and what it prints.
# shellcheck source=selftests/cli/tap.sh
. "$(dirname "$0")/../cli/tap.sh"

file=$scratch/t.scn
prelude='package a.b
activity a.b/.C
start x a.b/.C'

# Each line is a case: its steps, parted by semicolons, then what is expected and what is actual.
wrong_values='dialog d context=x => ADD_BAD_APP_TOKEN|ADD_BAD_APP_TOKEN|ADD_OKAY
dialog d context=a.b => ADD_OKAY|ADD_OKAY|ADD_BAD_APP_TOKEN
dialog d context=a.b => ADD_NOT_APP_TOKEN|ADD_NOT_APP_TOKEN|ADD_BAD_APP_TOKEN
token k type=DREAM by=a.b|ok|SecurityException
token k type=DREAM by=a.b => RuntimeException|RuntimeException|SecurityException
back => SecurityException|SecurityException|ok
add c by=system type=KEYGUARD_DIALOG;toast t context=x;toast u context=x|ok|ADD_DUPLICATE_ADD
expect calls x: onCreate onStart|onCreate onStart|onCreate onStart onResume
expect calls x: onCreate onResume onStart|onCreate onResume onStart|onCreate onStart onResume
clear;expect calls x: onResume|onResume|-
start y a.b/.C from=x request=1;clear;back;expect calls x: onActivityResult(1,-1) onRestart onStart onResume|onActivityResult(1,-1)|onActivityResult(1,0)
expect order x.onStart x.onCreate|x.onStart x.onCreate|x.onCreate x.onStart x.onResume
expect state x: PAUSED|PAUSED|RESUMED
start y a.b/.C from=x;expect task x: y x|y x|x y
expect windows 0: -|-|x.window
expect windows 0: x.window ghost|x.window ghost|x.window
expect token x: 1|1|0
expect token x: 0,1|0,1|0
dialog d context=x;finish x;expect leaked x: -|-|d
on x onDestroy back|x.onDestroy after this line|it never ran'

begin_case 'a changed expected value fails, with file, line, expected and actual'
echo "$prelude" >"$file"
parts=() line=3 n=0
while IFS='|' read -r steps expected actual; do
	n=$((n + 1))
	separators=${steps//[^;]/}
	line=$((line + 2 + ${#separators}))
	printf 'case %s\n%s\n' "$n" "${steps//;/$'\n'}" >>"$file"
	parts+=("FAIL  $n"$'\n'"$file:$line: ${steps##*;}" "expected: $expected" "actual:   $actual")
done <<<"$wrong_values"
printf 'case right\nexpect state x: RESUMED\n' >>"$file"
run 1 tessera run "$file"
prints "${parts[@]}" 'PASS  right'
[[ $output == *$'\n'"1 passed, $n failed"$'\n' ]] || fail 'the totals are not the last line'

begin_case 'a step inside a callback fails at its own line, and a refusal is explained'
printf '%s\n' "$prelude" 'on x onPause dialog d context=a.b' back >"$file"
run 1 tessera run "$file"
prints "$file:4: dialog d context=a.b" 'token null is not valid; is your activity running?' \
	'ADD_BAD_APP_TOKEN: window "d"' ' rule ' ' try ' '0 passed, 1 failed'

begin_case 'a refusal that is expected is explained only on request'
printf '%s\n' "$prelude" 'case one' 'dialog d context=a.b => ADD_BAD_APP_TOKEN' 'case two' >"$file"
run 0 tessera run --case ONE "$file"
[[ $output == $'PASS  one\n1 passed, 0 failed\n' ]] || fail 'it printed more than the verdict'
run 0 tessera run --case one --explain "$file"
prints 'line 5: dialog d' 'ADD_BAD_APP_TOKEN: window "d"' ' rule ' 'PASS  one'
run 1 tessera run --case three "$file"
complains 'no case has "three"'

begin_case 'a wrong step in any file keeps all from running'
printf 'back\n\ndailog d context=system\n' >"$scratch/wrong.scn"
echo 'install missing.xml' >"$scratch/install.scn"
run 1 tessera run "$file" "$scratch/wrong.scn" "$scratch/install.scn" "$scratch/missing.scn" "$scratch"
complains "$scratch/wrong.scn:3: unknown step \"dailog\"; did you mean \"dialog\"?" \
	"$scratch/install.scn:1: $scratch/missing.xml" "$scratch/missing.scn: cannot open it" \
	"$scratch: cannot read it" 'nothing was run'
never_prints PASS
run 1 tessera run /dev/zero
complains 'at most 16 MiB'
run 0 as_user 12345 tessera run --check "$file"
run 4 as_user 12345 tessera run "$file"

begin_case 'a name that is used too early, or for nothing, is told apart'
printf '%s\n' "$prelude" 'case early' 'finish y' 'start y a.b/.C' \
	'case refused' 'start y a.b/.D => ActivityNotFoundException' 'finish y' >"$file"
run 1 tessera run "$file"
prints "$file:5: " 'there is no activity "y" so far' "$file:9: " 'its start was refused'

begin_case 'the story names each process, call and token'
run 0 tessera run --story selftests/scenarios/story.scn
prints 'startActivity' 'gets token ' 'ams[' 'addAppToken' 'com.example.mail[' 'uid 10000' \
	'scheduleLaunchActivity' 'onResume' 'schedulePauseActivity' 'com.example.photos[' 'uid 10001' \
	'dialog "ask" with token ' 'let in' 'dialog "oops" with token null: refused' \
	'token null is not valid; is your activity running?' 'popup "menu"' '(picker.window): let in' \
	'finishActivity' 'is dead everywhere' 'dialog "late"' '(picker): refused' '1 passed, 0 failed'

begin_case 'escape codes in a title or a name stay text'
printf '%s\n' "$prelude" $'case \033[2J' $'dialog \033[31m context=a.b' >"$file"
run 1 tessera run --story "$file"
prints '\x1b[2J' '\x1b[31m'
never_prints $'\033'

finish
