<!-- SPDX-License-Identifier: MIT -->
<!DOCTYPE manifest [ <!ENTITY mode "singleInstance"> ]>
<manifest xmlns:android="http://schemas.android.com/apk/res/android"
    xmlns:tools="http://schemas.android.com/tools">
    <uses-permission-sdk-23 android:name="android.permission.CAMERA" android:maxSdkVersion="30" />
    <application android:theme="@style/Scanner.Dialog" android:taskAffinity="">
        <activity android:name=".Scan" android:launchMode="&mode;"
            android:process="@string/scan_process" />
        <activity android:name="org.example.Unused" tools:node="remove" />
    </application>
</manifest>
