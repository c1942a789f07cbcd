@echo off
rem Runs ClaimsLedger from this checkout on Windows, after building it if the sources have changed.
setlocal
powershell -NoProfile -ExecutionPolicy Bypass -File "%~dp0scripts\build-if-stale.ps1" 1>&2 <nul
if errorlevel 1 exit /b 1

if "%~1"=="serve" for /f "usebackq eol=# delims=" %%s in ("%~dp0scripts\serve.env") do set "%%s"
dotnet "%~dp0artifacts\launcher\program\claimsledger.dll" %*
exit /b %errorlevel%
