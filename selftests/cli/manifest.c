// SPDX-License-Identifier: GPL-2.0-only
/* The manifest reader. Each package is put into words, so that a test states all that was read. */
#include <iconv.h>

#include "cli/manifest/reader.h"
#include "init/harness.h"

#define NAMESPACES \
	"xmlns:android='" ANDROID_NAMESPACE "' xmlns:tools='http://schemas.android.com/tools'"
#define MANIFEST(body)	      "<manifest " NAMESPACES " package='a.b'>\n" body "</manifest>"
#define APP(attributes, body) MANIFEST("<application " attributes ">\n" body "</application>")
#define ACTIVITY(attributes)  APP("", "<activity android:name='.A' " attributes "/>")

static char warnings[1 << 15];
static struct manifest_options options = { .package_option = "--package PKG" };

static void note_warning(void *context, const char *text)
{
	size_t used = strlen(warnings);

	snprintf(warnings + used, sizeof(warnings) - used, "%s\n", text);
}

static void describe_component(FILE *out, const struct component_info *info)
{
	fprintf(out, "; %s", info->name);
	if (info->target)
		fprintf(out, " -> %s", info->target);
	if (info->launch_mode != LAUNCH_STANDARD)
		fprintf(out, " %s", launch_mode_name(info->launch_mode));
	if (info->affinity)
		fprintf(out, " affinity=%s", info->affinity);
	if (info->process)
		fprintf(out, " process=%s", info->process);
	fprintf(out, "%s%s%s%s%s%s", info->disabled ? " disabled" : "",
		info->launcher ? " launcher" : "", info->translucent ? " translucent" : "",
		info->no_history ? " noHistory" : "", info->state_not_needed ? " stateless" : "",
		info->handles_orientation ? " rotates" : "");
}

/* The package in words, or the error. */
static const char *read_bytes(const void *data, size_t size)
{
	static char text[4096];
	FILE *out = fmemopen(text, sizeof(text) - 1, "w");
	struct manifest manifest;
	const struct package_info *package = &manifest.package;

	*warnings = '\0';
	options.warn = note_warning;
	if (manifest_parse(&manifest, "m.xml", data, size, &options)) {
		fprintf(out, "%s %u", package->name, package->target_sdk);
		for (size_t i = 0; i < package->n_permissions; i++)
			fprintf(out, " +%s", package->permissions[i]);
		for (size_t i = 0; i < package->n_components; i++)
			describe_component(out, &package->components[i]);
	} else {
		fputs(manifest.error, out);
	}
	fclose(out);
	manifest_deinit(&manifest);
	return text;
}

static const char *read_text(const char *xml)
{
	return read_bytes(xml, strlen(xml));
}

static const char *read_encoded(const char *encoding, const char *xml)
{
	iconv_t converter = iconv_open(encoding, "UTF-8");
	char bytes[4096], *out = bytes, *in = (char *)xml;
	size_t size = strlen(xml), room = sizeof(bytes);

	must_equal(0, iconv(converter, &in, &size, &out, &room));
	iconv_close(converter);
	return read_bytes(bytes, out - bytes);
}

/* @format, which may number them with %d, @n times between @before and @after. */
static const char *read_repeated(const char *before, const char *format, int n, const char *after)
{
	const char *result;
	char *xml;
	size_t size;
	FILE *out = open_memstream(&xml, &size);

	fprintf(out, "<manifest " NAMESPACES " package='a.b'>%s", before);
	for (int i = 0; i < n; i++)
		fprintf(out, format, i);
	fprintf(out, "%s</manifest>", after);
	fclose(out);
	result = read_bytes(xml, size);
	free(xml);
	return result;
}

TEST(class_names_are_relative_to_the_package)
{
	EXPECT_STREQ("a.b 29; a.b.One; a.b.Two; a.b.ui.Three$Inner; c.Four; a.b.Five",
		     read_text(APP("", "<activity android:name='.One'/>"
				       "<activity android:name='Two'/>"
				       "<activity android:name=' .ui.Three$Inner '/>"
				       "<activity android:name='c.Four'/>"
				       "<activity android:name='${applicationId}.Five'/>")));
	EXPECT_STREQ("", warnings);
}

TEST(another_application_id_leaves_the_classes_where_they_are)
{
	options.package = "a.b.debug";
	EXPECT_STREQ("a.b.debug 29; a.b.A affinity=a.b.debug.x process=a.b.debug:p",
		     read_text(ACTIVITY("android:taskAffinity='${applicationId}.x' "
					"android:process=':p'")));
}

TEST(a_missing_package_name_says_what_to_pass)
{
	const char *xml = "<manifest " NAMESPACES "><application><activity android:name='.A'/>"
			  "</application></manifest>";

	EXPECT_HAS(read_text(xml), "m.xml:1: the package name is not in the file; pass --package");
	EXPECT_HAS(read_text("<manifest package='${id}'/>"), "pass --package PKG");
	EXPECT_HAS(read_text("<manifest package='a b'/>"), "\"a b\" is not a package name");
	options.package = "c.d";
	EXPECT_STREQ("c.d 29; c.d.A", read_text(xml));
}

TEST(each_attribute_of_an_activity_is_read)
{
	EXPECT_STREQ("a.b 29; a.b.A singleTask affinity= noHistory stateless rotates",
		     read_text(ACTIVITY("android:launchMode='singleTask' android:taskAffinity='' "
					"android:noHistory='TRUE' android:stateNotNeeded='true' "
					"android:configChanges='locale |\n orientation'")));
	EXPECT_STREQ("a.b 29; a.b.A singleInstance rotates",
		     read_text(ACTIVITY("android:launchMode='3' android:configChanges='0x4a0'")));
	EXPECT_STREQ("a.b 29; a.b.A", read_text(ACTIVITY("android:configChanges='screenSize'")));
	EXPECT_STREQ("", warnings);
}

TEST(the_prefix_of_the_namespace_is_free)
{
	EXPECT_STREQ("a.b 29; a.b.A",
		     read_text("<manifest xmlns:x='" ANDROID_NAMESPACE "' xmlns:android='other' "
			       "package='a.b'><application><activity x:name='.A' "
			       "android:noHistory='true'/></application></manifest>"));
}

TEST(activities_inherit_from_the_application)
{
	EXPECT_STREQ(
		"a.b 29; a.b.A affinity=t process=a.b:p translucent; a.b.B affinity= process=q",
		read_text(APP("android:taskAffinity='t' android:process=':p' "
			      "android:theme='@android:style/Theme.Dialog'",
			      "<activity android:name='.A'/>"
			      "<activity android:name='.B' android:taskAffinity='' "
			      "android:process='q' android:theme='@android:style/Theme'/>")));
	EXPECT_STREQ("a.b 29; a.b.A disabled; a.b.L -> a.b.A disabled",
		     read_text(
			     APP("android:enabled='false'",
				 "<activity android:name='.A' android:enabled='true'/>"
				 "<activity-alias android:name='L' android:targetActivity='A'/>")));
}

TEST(an_alias_follows_its_target_and_is_enabled_by_itself)
{
	EXPECT_STREQ("a.b 29; a.b.A disabled; a.b.L -> a.b.A; a.b.M -> a.b.A disabled",
		     read_text(
			     APP("",
				 "<activity-alias android:name='L' android:targetActivity='.A'"
				 " android:taskAffinity='ignored'/>\n"
				 "<activity android:name='A' android:enabled='false'/>\n"
				 "<activity-alias android:name='M' android:targetActivity='L'"
				 " android:enabled='false'/>\n"
				 "<activity-alias android:name='N' android:targetActivity='N'/>")));
	EXPECT_STREQ("m.xml:6: the alias a.b.N is left out: this file declares no activity a.b.N\n",
		     warnings);
}

#define MAIN	     "<action android:name='android.intent.action.MAIN'/>"
#define LAUNCHER     "<category android:name='android.intent.category.LAUNCHER'/>"
#define FILTER(body) "<intent-filter>" body "</intent-filter>"

TEST(a_launcher_has_both_parts_in_one_filter)
{
	EXPECT_STREQ(
		"a.b 29; a.b.A; a.b.B launcher",
		read_text(APP("",
			      "<activity android:name='A'>" FILTER(MAIN)
				      FILTER(LAUNCHER) "</activity><service>" FILTER(
					      MAIN LAUNCHER) "</service>"
							     "<activity android:name='B'>" FILTER(
								     LAUNCHER MAIN)
								     FILTER("") "</activity>")));
}

TEST(the_target_sdk_defaults_to_the_minimum)
{
	const char *both =
		MANIFEST("<uses-sdk android:minSdkVersion='9' android:targetSdkVersion='22'/>");

	EXPECT_STREQ("a.b 22", read_text(both));
	EXPECT_STREQ("a.b 9", read_text(MANIFEST("<uses-sdk android:minSdkVersion='9'/>")));
	EXPECT_STREQ("a.b 29", read_text(MANIFEST("<uses-sdk android:targetSdkVersion='Q'/>")));
	EXPECT_HAS(warnings, "is a code name");
	options.target_sdk = 25;
	EXPECT_STREQ("a.b 25", read_text(both));
}

TEST(permissions_are_those_that_android_10_would_see)
{
	EXPECT_STREQ("a.b 29 +p.ONE +p.TWO +a.b.THREE",
		     read_text(MANIFEST(
			     "<uses-permission android:name='p.ONE'/>"
			     "<uses-permission android:name='p.ONE'/>"
			     "<uses-permission android:name='p.OLD' android:maxSdkVersion='28'/>"
			     "<uses-permission android:name='p.TWO' android:maxSdkVersion='29'/>"
			     "<uses-permission android:name='p.GONE' tools:node='remove'/>"
			     "<permission android:name='p.DEFINED'/>"
			     "<uses-permission android:name='SYSTEM_ALERT_WINDOW'/>"
			     "<uses-permission-sdk-23 android:name='${applicationId}.THREE'/>")));
	EXPECT_HAS(warnings, "write android.permission.SYSTEM_ALERT_WINDOW");
}

TEST(themes_are_judged_by_name)
{
	static const char *const translucent[] = {
		"Theme.Translucent.NoTitleBar",
		"Theme.NoDisplay",
		"Theme.Holo.Light.Dialog.Alert",
		"Theme.Material.Panel",
		"my_Theme.Transparent",
		"TranslucentTheme",
		"AppDialog",
	};
	static const char *const opaque[] = {
		"Theme",
		"Theme.Holo.NoActionBar.TranslucentDecor",
		"Theme.Holo.DialogWhenLarge",
		"App.TransparentStatusBar",
		"App.Translucent.Navigation",
		"App.NonTranslucent",
		"",
	};

	for (size_t i = 0; i < ARRAY_SIZE(translucent); i++)
		EXPECT_STREQ(translucent[i],
			     theme_is_translucent(translucent[i]) ? translucent[i] : "?");
	for (size_t i = 0; i < ARRAY_SIZE(opaque); i++)
		EXPECT_STREQ(opaque[i], theme_is_translucent(opaque[i]) ? "?" : opaque[i]);

	EXPECT_STREQ("a.b 29; a.b.A translucent",
		     read_text(ACTIVITY("android:theme='@style/Theme.AppCompat.Dialog'")));
	EXPECT_STREQ("", warnings);
	EXPECT_STREQ("a.b 29; a.b.A", read_text(ACTIVITY("android:theme='@style/Mine'")));
	EXPECT_HAS(warnings, "m.xml:3: the theme \"@style/Mine\" is defined outside the manifest");
}

TEST(an_unresolved_value_gets_a_warning_and_its_default)
{
	static const char *const names[] = {
		"process",   "taskAffinity",  "launchMode", "enabled",
		"noHistory", "configChanges", "theme",	    "stateNotNeeded",
	};
	static const char *const values[] = { "@string/x", "${x}" };
	char xml[512], expected[128];

	for (size_t i = 0; i < 2 * ARRAY_SIZE(names); i++) {
		snprintf(xml, sizeof(xml), ACTIVITY("android:label='@string/l' android:%s='%s'"),
			 names[i / 2], values[i % 2]);
		snprintf(expected, sizeof(expected), "m.xml:3: android:%s=\"%s\" ", names[i / 2],
			 values[i % 2]);
		EXPECT_STREQ("a.b 29; a.b.A", read_text(xml));
		EXPECT_HAS(warnings, expected);
		EXPECT_EQ(NULL, strstr(warnings, "label"));
	}
	EXPECT_STREQ("a.b 29", read_text(APP("", "<activity android:name='${main}'/>")));
	EXPECT_HAS(warnings, "the element is left out");
}

TEST(what_is_unknown_is_skipped_in_silence_and_a_near_miss_is_not)
{
	EXPECT_STREQ("a.b 29", read_text(APP("android:new='1'", "<future><activity/></future>"
								"<tools:activity/>text")));
	EXPECT_STREQ("", warnings);
	EXPECT_STREQ("a.b 29", read_text(MANIFEST("<activity android:name='.A'/>")));
	EXPECT_HAS(warnings, "it belongs directly in <application>");
	EXPECT_STREQ("a.b 29", read_text(APP("", "<Activity android:name='.A'/>")));
	EXPECT_HAS(warnings, "write <activity>");
	EXPECT_STREQ("a.b 29; a.b.A", read_text(ACTIVITY("launchMode='singleTop'")));
	EXPECT_HAS(warnings, "write android:launchMode");
	EXPECT_STREQ("a.b 29; a.b.A", read_text(ACTIVITY("android:clearTaskOnLaunch='true'")));
	EXPECT_HAS(warnings, "has no effect here");
	EXPECT_STREQ("a.b 29; a.b.A noHistory",
		     read_text(APP("", "<activity android:name='A'/>\n"
				       "<activity android:name='.A' android:noHistory='true'/>")));
	EXPECT_HAS(warnings, "m.xml:4: a.b.A is also declared on line 3");
}

TEST(a_wrong_value_or_file_is_refused_with_its_cause)
{
	static const char *const cases[][2] = {
		{ ACTIVITY("android:launchMode='single'"), "m.xml:3: android:launchMode must be" },
		{ ACTIVITY("android:launchmode='singleTop'"), "write android:launchMode" },
		{ ACTIVITY("android:noHistory='yes'"), "must be true or false, not \"yes\"" },
		{ ACTIVITY("android:configChanges='locale,orientation'"), "takes a list like" },
		{ ACTIVITY("android:theme='Translucent'"), "must be like \"@style/Name\"" },
		{ APP("", "<activity/>"), "m.xml:3: <activity> has no android:name" },
		{ APP("", "<activity android:name='a/b'/>"), "is not a class name" },
		{ APP("", "<activity-alias android:name='A'/>"), "has no android:targetActivity" },
		{ MANIFEST("<uses-sdk android:targetSdkVersion='-1'/>"), "must be an API level" },
		{ "\n\n<manifest package='a.b'>\n<a></b>",
		  "m.xml:4: bad XML at column 6: mismatched" },
		{ "<manifest package='a.b'><a android:name=''/>", "must declare each prefix" },
		{ "<manifest package='a.b'>", "the file ends too early" },
		{ "<resources/>", "the root element is <resources>" },
		{ "plugins { id 'x' }", "this is not XML" },
		{ "", "the file is empty" },
		{ "PK\3\4", "this is an APK" },
		{ "\n\x90\1\x1a\x08manifest", "compiled manifest (protobuf" },
		{ MANIFEST("<!-- caf\xe9 -->"), "m.xml:2: this is not UTF-8 text" },
		{ "<?xml version='1.0' encoding='klingon'?>", "\"klingon\" is unknown" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		EXPECT_HAS(read_text(cases[i][0]), cases[i][1]);
	EXPECT_HAS(read_bytes("\3\0\10\0\1\2\3\4", 8), "compiled manifest (binary XML");
}

#define DECLARED(encoding) "<?xml version=\"1.0\" encoding=\"" encoding "\"?>\r\n"
#define ACCENTED	   APP("", "\t<activity android:name='.Écran'\r\n android:process='€' />  \r\n")

TEST(the_bytes_decide_the_encoding_before_the_declaration_does)
{
	static const char *const wide[] = { "UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE",
					    "UTF-32BE" };
	const char *expected = "a.b 29; a.b.Écran process=€";

	for (size_t i = 0; i < ARRAY_SIZE(wide); i++) {
		EXPECT_STREQ(expected, read_encoded(wide[i], "\ufeff" DECLARED("utf-8") ACCENTED));
		EXPECT_STREQ(expected, read_encoded(wide[i], DECLARED("utf-16") ACCENTED));
		EXPECT_STREQ(expected, read_encoded(wide[i], "\r\n" DECLARED("UTF-8") ACCENTED));
	}
	EXPECT_STREQ(expected, read_encoded("CP1252", DECLARED("windows-1252") ACCENTED));
}

TEST(external_entities_are_never_read)
{
	char path[] = "/tmp/tessera-entity-XXXXXX", xml[1024];
	int fd = mkstemp(path);

	dprintf(fd, "<activity xmlns:android='" ANDROID_NAMESPACE "' android:name='.Secret'/>");
	snprintf(xml, sizeof(xml), "<!DOCTYPE manifest [<!ENTITY e SYSTEM '%s'>]>" APP("", "&e;"),
		 path);
	EXPECT_STREQ("a.b 29", read_text(xml));
	EXPECT_HAS(warnings, "is not read");

	snprintf(xml, sizeof(xml), "<!DOCTYPE manifest [<!ENTITY e SYSTEM '%s'>]>%s", path,
		 ACTIVITY("android:process='&e;'"));
	EXPECT_HAS(read_text(xml), "external entities are never read");

	must_equal(0, ftruncate(fd, 0));
	must(lseek(fd, 0, SEEK_SET) == 0 && dprintf(fd, "<!ENTITY e 'Secret'>") > 0);
	snprintf(xml, sizeof(xml), "<!DOCTYPE manifest SYSTEM '%s'>%s", path,
		 ACTIVITY("android:process='x&e;'"));
	EXPECT_STREQ("a.b 29; a.b.A process=x", read_text(xml));
	EXPECT_HAS(warnings, "DOCTYPE is not read");
	unlink(path);
}

TEST(entities_cannot_blow_a_small_file_up)
{
	char xml[8192];
	int used = sprintf(xml, "<!DOCTYPE manifest [<!ENTITY e0 '%04000d'>", 0);

	for (int i = 0; i < 40; i++)
		used += sprintf(xml + used, "<!ENTITY e%d '&e%d;&e%d;'>", i + 1, i, i);
	sprintf(xml + used, "]>" MANIFEST("&e40;"));
	EXPECT_HAS(read_text(xml), "amplification");
}

TEST(each_limit_admits_its_last_and_refuses_the_next)
{
	const char *activity = "<activity android:name='A%d'/>";
	const char *permission = "<uses-permission android:name='p%d'/>";
	struct manifest manifest;

	EXPECT_HAS(read_repeated("<application>", activity, 4096, "</application>"), "; a.b.A1;");
	EXPECT_HAS(read_repeated("<application>", activity, 4097, ""), "more than 4096 activities");
	EXPECT_HAS(read_repeated("", permission, 1024, ""), "a.b 29 +p0 +p1");
	EXPECT_HAS(read_repeated("", permission, 1025, ""), "more than 1024 permissions");
	EXPECT_HAS(read_repeated("", "<x>", 255, ""), "mismatched tag");
	EXPECT_HAS(read_repeated("", "<x>", 256, ""), "nested more than 256 deep");
	EXPECT_HAS(read_repeated("<application android:process='", "x", 256, "'/>"), "255 bytes");
	EXPECT_STREQ("a.b 29", read_repeated("", "<activity/>", 500, ""));
	EXPECT_HAS(warnings, "further warnings are left out");

	EXPECT_FALSE(manifest_read(&manifest, "/dev/zero", &options));
	EXPECT_HAS(manifest.error, "larger than 16 MiB");
	manifest_deinit(&manifest);
}

TEST_HARNESS_MAIN
