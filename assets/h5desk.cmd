@echo off
rem The command of the installed app, whose own runtime serves as Node.
setlocal
set ELECTRON_RUN_AS_NODE=1
"%~dp0..\..\H5Desk.exe" "%~dp0..\app.asar\dist\h5desk.cjs" %*
