# Removes what install.ps1 put in place, and nothing else. Presets stay.
$ErrorActionPreference = 'Stop'

$record = Join-Path $env:LOCALAPPDATA 'Programs\Bitloam\installed.txt'
if (-not (Test-Path -LiteralPath $record)) {
    'Bitloam is not installed for this user.'
    return
}

# Longest first, so that whatever a folder holds comes before the folder.
$paths = Get-Content -LiteralPath $record -Encoding UTF8 | Sort-Object -Property Length -Descending
foreach ($path in $paths) {
    if ([IO.File]::Exists($path)) { [IO.File]::Delete($path) }
}
[IO.File]::Delete($record)
foreach ($path in $paths) {
    if ([IO.Directory]::Exists($path) -and -not [IO.Directory]::GetFileSystemEntries($path)) {
        [IO.Directory]::Delete($path)
    }
}
'Removed Bitloam. Your presets are still there.'
