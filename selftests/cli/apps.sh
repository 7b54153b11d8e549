#!/bin/bash
# SPDX-License-Identifier: MIT
#
# install, am, dumpsys and why, on the real daemons and apps.
# shellcheck source=selftests/cli/tap.sh
. "$(dirname "$0")/tap.sh"

manifests=selftests/cli/manifests
mail=com.example.mail

# start ARGUMENT...: an activity of the mail app must come up.
start() {
	run 0 tessera am start -W -n "$mail/$1" "${@:2}"
}

# tasks JSON: the tasks of display 0 must be these, from the top, once no activity is on its way out.
tasks() {
	until run 0 tessera dumpsys activity --json && [[ $output != *'"finishing": true'* ]]; do
		sleep 0.1
	done
	json '[.displays[0].tasks[] | [.activities[].component | sub(".*[.]"; "")]]' "$1"
}

steps() {
	printf '%s\n' "$@" >"$scratch/steps"
	run 0 tessera shell <"$scratch/steps"
}

tessera up --log "$scratch/log" >/dev/null || exit
# The clock is real here, and no result may depend on the machine's speed.
echo 'timeouts pause=600s idle=600s attach=600s' | tessera shell >/dev/null || exit

begin_case 'install reads a manifest, and dumpsys package lists it'
run 0 tessera install $manifests/mail.xml
prints "Success: $mail (uid 10000, target SDK 28) has 6 activities and 1 alias"
never_prints warning
run 0 tessera dumpsys package $mail
prints "Package [$mail]" userId=10000 "$mail.READ" 'activities (6)' "$mail/.Inbox launcher" \
	"$mail/org.example.viewer.Attachment" \
	"launchMode=singleTask taskAffinity=$mail.viewer processName=$mail:viewer" \
	"$mail/.Debug enabled=false" 'aliases (1)' "$mail/.Write" "targetActivity=$mail/.Compose"
run 0 tessera dumpsys package --json
json '[.packages[] | [.name, (.activities, .aliases | length)]]' "[[\"system\",0,0],[\"$mail\",6,1]]"
json '[.packages[1].activities[] | select(.translucent and .no_history).component]' \
	"[\"$mail/.Confirm\"]"

begin_case 'install asks for what the file lacks, and warns of what it cannot resolve'
run 1 tessera install $manifests/library.xml
complains 'library.xml:3: the package name is not in the file; pass --package PKG'
run 0 tessera install $manifests/library.xml --package org.example --sdk 25 --uid 20000 \
	--alert-op allowed
complains 'warning: ' 'library.xml:7: android:process="@string/scan_process"'
run 0 tessera dumpsys package org.example --json
json '.packages[] | [.uid, .target_sdk, .alert_op, .activities[].launch_mode]' \
	'[20000,25,"allowed","singleInstance"]'
run 0 tessera uninstall org.example
run 1 tessera dumpsys package org.example
complains org.example

begin_case 'a refused file or option leaves the installed package alone'
head -c 900 $manifests/mail.xml >"$scratch/cut.xml"
run 1 tessera install "$scratch/cut.xml"
complains 'the file ends too early'
run 1 tessera install $manifests
complains 'this is a directory'
run 1 tessera install $'no\033[2Jfile'
complains 'no\x1b[2Jfile: cannot read it'
run 2 tessera install $manifests/mail.xml --uid -1
run 1 tessera install $manifests/mail.xml --program $manifests/mail.xml
complains 'is not an executable file'
run 2 tessera install $manifests/mail.xml --sdk Q
run 0 tessera dumpsys package $mail
prints userId=10000 'activities (6)'

begin_case 'am start reports as adb does'
run 0 tessera am start -W $mail
prints "Starting: Intent { cmp=$mail/.Inbox }" 'Status: ok' 'LaunchState: COLD' \
	"Activity: $mail/.Inbox" TotalTime Complete
start .Write
prints 'LaunchState: WARM'
start .Search
start $mail.Search
prints "cmp=$mail/.Search" 'intent has been delivered to currently running top-most instance'
start org.example.viewer.Attachment
start .Inbox
prints 'its current task has been brought to the front'
tasks '[["Search","Compose","Inbox"],["Attachment"]]'

begin_case 'dumpsys activity and window show the stacks from the top'
run 0 tessera dumpsys activity
prints 'ACTIVITY MANAGER ACTIVITIES' 'Display #0' "A=$mail U=0 sz=3" "Hist #2: ActivityRecord{" \
	"$mail/.Search" state=RESUMED "$mail/.Write" "mActivityComponent=$mail/.Compose" \
	"A=$mail.viewer" "mResumedActivity: " 'RUNNING PROCESSES' "$mail:viewer/10000"
run 0 tessera dumpsys window windows
prints 'Window #0' .Search ty=BASE_APPLICATION isVisible=true 'Window #3' .Attachment \
	mCurrentFocus= .Search
never_prints TOKENS
run 0 tessera dumpsys window --json
json '.displays[0] | [.focus == .windows[0].client, [.tokens[].token] == [.windows[].token]]' \
	'[true,true]'
windows=$(jq -c '[.displays[0].windows[].client] | sort' "$scratch/output")
run 0 tessera dumpsys tokens --json
json '[.windows[].client] | sort' "$windows"
json '[.tokens[] | select(.name | endswith("/.Inbox")) | select(.history[0].process == "ams").alive]' \
	'[true]'

begin_case "am start takes adb's flags"
start .Compose --activity-reset-task-if-needed --activity-reorder-to-front
prints 'flg=0x220000' 'Activity not started'
start .Compose
tasks '[["Compose","Search","Compose","Inbox"],["Attachment"]]'
start .Search -f 0x04000000
prints 'flg=0x4000000'
tasks '[["Search","Compose","Inbox"],["Attachment"]]'
start .Inbox --activity-clear-task
start .Compose --activity-no-history
start .Inbox --activity-clear-top --activity-single-top
start .Inbox --activity-multiple-task -f 0x00800000
complains 'the flags 0x800000 have no effect here'
tasks '[["Inbox"],["Inbox"],["Attachment"]]'
steps 'display 2'
start .Search -S --display 2
prints "Stopping: $mail" 'LaunchState: COLD'
tasks '[]'
json '[.displays[1] | .id, .tasks[].activities[].state]' '[2,"RESUMED"]'

begin_case 'am start says what is wrong'
run 1 tessera am start -n $mail/.Inbx
complains "Did you mean $mail/.Inbox?"
run 1 tessera am start -n $mail/.Debug
complains disabled
run 1 tessera am start -n $mail/.Inbox --display 9
complains display
run 1 tessera am start system
complains 'no enabled launcher activity'
run 2 tessera am start -n Inbox
run 2 tessera am start -n $mail/.Inbox -f 0x100000000
run 2 tessera am start

begin_case 'am force-stop returns when the processes are gone'
run 0 tessera am force-stop $mail
run 0 tessera status --json
json '.processes' '[]'
run 1 tessera am force-stop com.example.none

begin_case 'am start -W fails for a program that dies'
run 0 tessera install $manifests/library.xml --package org.example --program /bin/false
run 1 tessera am start -W -n org.example/.Scan
complains 'the activity ended before it came up'
await grep -q 'org.example (pid [0-9]*) exited with status 1' "$scratch/log"

begin_case 'why explains refusals, also by token'
run 0 tessera why
prints 'No window has been refused'
steps "start inbox $mail/.Inbox" "start compose $mail/.Compose from=inbox" 'finish compose' \
	"dialog oops context=$mail => ADD_BAD_APP_TOKEN" \
	'dialog late context=compose => ADD_BAD_APP_TOKEN'
run 0 tessera why
prints 'ADD_BAD_APP_TOKEN: window "oops"' 'ADD_BAD_APP_TOKEN: window "late"' '  rule ' '  try '
run 0 tessera why -n 1 --json
json '[.refusals[] | .title, .token_name]' "[\"late\",\"$mail/.Compose\"]"
token=$(jq '.refusals[0].token' "$scratch/output")
for name in "$token" .Compose $mail/$mail.Compose; do
	run 0 tessera why "$name"
	prints "Token{$token $mail/.Compose} dead" 'made    by ams' 'because the activity finished' \
		'window "late"'
	never_prints oops
done
[[ -z $(grep -E '^  (held|owned) ' <<<"$output" | uniq -d) ]] || fail 'a holder is listed twice'
prints ' handles)'
run 0 tessera why null
prints oops
never_prints '"late"'
run 1 tessera why 999999
complains 'no token "999999"'

begin_case 'a user sees only what concerns their own processes'
run 0 as_user 10000 tessera why
prints '"late"'
for command in why 'dumpsys activity' 'dumpsys window' 'dumpsys tokens' 'dumpsys tokens --json' status; do
	# shellcheck disable=SC2086
	run 0 as_user 61001 tessera $command
	never_prints $mail
done
run 1 as_user 61001 tessera why "$token"

begin_case 'dumpsys window names the owner of a private display, also root'
steps 'package org.example.root uid=0' 'display 3 private=org.example.root'
run 0 tessera dumpsys window displays --json
json '[.displays[] | [.id, .owner_uid]]' '[[0,null],[2,null],[3,0]]'

begin_case 'dumpsys names the parent of a window, and who waits for a result'
steps "start asker $mail/.Inbox flags=CLEAR_TASK" "start asked $mail/.Compose from=asker request=7" \
	'dialog ask context=asked' 'popup menu anchor=ask'
run 0 tessera dumpsys window windows
prints 'u0 menu}:' 'mParentWindow=Window{' 'u0 ask}' 'u0 ask}:'
run 0 tessera dumpsys window --json
json '.displays[0].windows | [.[0].parent == .[1].client, .[1].parent]' '[true,null]'
run 0 tessera dumpsys activity
prints 'resultTo=ActivityRecord{' "u0 $mail/.Inbox t" 'resultCode=7'

begin_case 'what a manifest says stays text'
sed 's/\.READ/\&#x9b;2J\&#x202e;/' $manifests/mail.xml >"$scratch/odd.xml"
run 0 tessera install "$scratch/odd.xml"
run 0 tessera dumpsys package
prints "$mail\\u009b2J\\u202e"
run 0 tessera dumpsys package $mail --json
prints "$mail\\u009b2J\\u202e"
json '.packages[0].permissions[1] | explode[16:]' '[155,50,74,8238]'

finish
