; The Windows installer. `cargo xtask package` defines VERSION, STAGE, FILE_LIST and SETUP.
; Presets lie under %APPDATA%, which nothing here touches.

; Not every NSIS can write a 64-bit installer, and not every Wine can run a 32-bit one.
!if /FileExists "${NSISDIR}/Stubs/lzma_solid-amd64-unicode"
    Target amd64-unicode
!else
    Target x86-unicode
!endif
SetCompressor /SOLID lzma
; The plugins have most of their code in common, and each fits in this many MiB.
SetCompressorDictSize 32

!include LogicLib.nsh
!include MUI2.nsh
!include "${FILE_LIST}"

!define APP_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\Bitloam"
!define UNINSTALLER "$INSTDIR\uninstall.exe"
; Windows' own code for a sharing violation.
!define EXIT_IN_USE 32

Name "Bitloam ${VERSION}"
OutFile "${SETUP}"
BrandingText "Bitloam"
RequestExecutionLevel admin
ManifestDPIAware true
AllowSkipFiles off

!define MUI_WELCOMEPAGE_TEXT "This installs the Bitloam plugins for everyone on this computer, in$\n$\n\
    $COMMONFILES64\VST3$\n$COMMONFILES64\CLAP$\n$\n\
    and the bitloam command and the manual in$\n$\n$INSTDIR$\n$\n\
    It replaces any other version. Your presets stay."
!define MUI_FINISHPAGE_TEXT "Have your host scan for plugins again.$\n$\n\
    The manual is in $INSTDIR\docs.$\n$\n\
    To remove Bitloam, open Apps in Windows' Settings."
!define MUI_UNCONFIRMPAGE_TEXT_TOP "This removes the Bitloam plugins, command and manual. Your presets stay."
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; Windows cannot replace or remove a file that a host has loaded, nor open it for writing.
!macro WaitUntilFree FOLDER NAME SOURCE
    ${DoWhile} ${FileExists} "${FOLDER}\${NAME}"
        SetFileAttributes "${FOLDER}\${NAME}" NORMAL
        ClearErrors
        FileOpen $0 "${FOLDER}\${NAME}" a
        ${IfNot} ${Errors}
            FileClose $0
            ${Break}
        ${EndIf}
        ${IfNot} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "${NAME} is in use.$\n$\n\
            Close your music programs, then choose Retry. Nothing has been changed yet." /SD IDCANCEL IDRETRY`
            SetErrorLevel ${EXIT_IN_USE}
            Quit
        ${EndIf}
    ${Loop}
!macroend

!macro Put FOLDER NAME SOURCE
    SetOutPath "${FOLDER}"
    File "${STAGE}\${SOURCE}"
!macroend

!macro Remove FOLDER NAME SOURCE
    Delete "${FOLDER}\${NAME}"
!macroend

Function .onInit
    SetRegView 64
    ; The folder is not the user's to choose, so that no one else's README.txt or docs is in it.
    StrCpy $INSTDIR "$PROGRAMFILES64\Bitloam"
FunctionEnd

Function un.onInit
    SetRegView 64
    StrCpy $INSTDIR "$PROGRAMFILES64\Bitloam"
FunctionEnd

Section Install
    !insertmacro EachFile WaitUntilFree

    ; Only the installed version knows which of its files this one no longer has.
    ${If} ${FileExists} "${UNINSTALLER}"
        ; With _?= it runs where it lies, so that it can be waited for.
        ExecWait '"${UNINSTALLER}" /S _?=$INSTDIR' $0
        ${If} $0 == ${EXIT_IN_USE}
            MessageBox MB_OK|MB_ICONEXCLAMATION "A file of the installed Bitloam is in use.$\n$\n\
                Close your music programs, then start again. Nothing has been changed." /SD IDOK
            SetErrorLevel ${EXIT_IN_USE}
            Quit
        ${EndIf}
    ${EndIf}

    ; These come first, so that an installation that fails halfway can be removed.
    SetOutPath "$INSTDIR"
    WriteUninstaller "${UNINSTALLER}"
    WriteRegStr HKLM "${APP_KEY}" DisplayName "Bitloam"
    WriteRegStr HKLM "${APP_KEY}" DisplayVersion "${VERSION}"
    WriteRegStr HKLM "${APP_KEY}" Publisher "Bitloam"
    WriteRegStr HKLM "${APP_KEY}" InstallLocation "$INSTDIR"
    WriteRegStr HKLM "${APP_KEY}" UninstallString '"${UNINSTALLER}"'
    WriteRegStr HKLM "${APP_KEY}" QuietUninstallString '"${UNINSTALLER}" /S'
    WriteRegDWORD HKLM "${APP_KEY}" EstimatedSize ${SIZE_KIB}
    WriteRegDWORD HKLM "${APP_KEY}" NoModify 1
    WriteRegDWORD HKLM "${APP_KEY}" NoRepair 1

    !insertmacro EachFile Put
SectionEnd

Section Uninstall
    !insertmacro EachFile WaitUntilFree
    !insertmacro EachFile Remove
    !insertmacro RemoveEmptyFolders
    Delete "${UNINSTALLER}"
    RMDir "$INSTDIR"
    DeleteRegKey HKLM "${APP_KEY}"
SectionEnd
