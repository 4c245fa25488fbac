@echo off
rem Runs sepl from an unpacked release. Needs Java 17 or later.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java.exe"
if defined JAVA_HOME (if not exist "%JAVA%" goto missing) else (where /q java || goto missing)
"%JAVA%" -XX:+UseSerialGC -XX:-UsePerfData %SEPL_JAVA_OPTS% -jar "%~dp0..\lib\sepl.jar" %*
exit /b %ERRORLEVEL%

:missing
echo error: sepl needs Java 17 or later, and there is none on the path or in JAVA_HOME 1>&2
exit /b 2
