; Windows has this folder of each user on the PATH, so the PATH itself need not be edited.
!define COMMAND "$LOCALAPPDATA\Microsoft\WindowsApps\h5desk.cmd"

!macro customInstall
  FileOpen $0 "${COMMAND}" w
  FileWrite $0 '@"$INSTDIR\resources\bin\h5desk.cmd" %*$\r$\n'
  FileClose $0
!macroend

!macro customUnInstall
  Delete "${COMMAND}"
!macroend
