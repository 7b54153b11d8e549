<?xml version="1.0" encoding="utf-8"?>
<!-- SPDX-License-Identifier: MIT -->
<manifest xmlns:android="http://schemas.android.com/apk/res/android"
    xmlns:tools="http://schemas.android.com/tools"
    package="com.example.mail">

    <uses-sdk android:minSdkVersion="21" android:targetSdkVersion="28" />
    <uses-permission android:name="android.permission.SYSTEM_ALERT_WINDOW" />
    <uses-permission android:name="${applicationId}.READ" />

    <application android:label="Boîte à lettres" android:theme="@style/Theme.AppCompat.Light">
        <activity android:name=".Inbox" android:configChanges="screenSize|orientation">
            <intent-filter>
                <action android:name="android.intent.action.MAIN" />
                <category android:name="android.intent.category.LAUNCHER" />
            </intent-filter>
        </activity>
        <activity android:name="Compose" android:stateNotNeeded="true" />
        <activity android:name=".Search" android:launchMode="singleTop" />
        <activity android:name=".Confirm" android:noHistory="true"
            android:theme="@android:style/Theme.Translucent.NoTitleBar" />
        <activity android:name="org.example.viewer.Attachment" android:launchMode="singleTask"
            android:process=":viewer" android:taskAffinity="${applicationId}.viewer" />
        <activity android:name=".Debug" android:enabled="false" />
        <activity-alias android:name=".Write" android:targetActivity=".Compose" />
        <service android:name=".Sync" tools:ignore="ExportedService" />
    </application>
</manifest>
