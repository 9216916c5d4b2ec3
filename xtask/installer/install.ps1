# Installs the Bitloam plugins and command for this user, on Windows.
param([switch]$Force)
$ErrorActionPreference = 'Stop'

$programs = Join-Path $env:LOCALAPPDATA 'Programs'
$own = Join-Path $programs 'Bitloam'
$places = [ordered]@{
    vst3 = Join-Path $programs 'Common\VST3'
    clap = Join-Path $programs 'Common\CLAP'
    bin  = $own
}
# Every file and folder that an installer has made, so that nothing else is ever removed.
$record = Join-Path $own 'installed.txt'
$recorded = @(if (Test-Path -LiteralPath $record) { Get-Content -LiteralPath $record -Encoding UTF8 })

$copies = [ordered]@{ (Join-Path $PSScriptRoot 'uninstall.ps1') = Join-Path $own 'uninstall.ps1' }
foreach ($kind in $places.Keys) {
    $folder = Join-Path $PSScriptRoot $kind
    if (Test-Path -LiteralPath $folder) {
        foreach ($file in Get-ChildItem -LiteralPath $folder -Recurse -File -Name) {
            $copies[(Join-Path $folder $file)] = Join-Path $places[$kind] $file
        }
    } elseif ($kind -ne 'bin') {
        throw "The folder $kind must lie beside this script; unpack the whole archive."
    }
}
foreach ($path in $copies.Values) {
    if ((Test-Path -LiteralPath $path) -and $recorded -notcontains $path -and -not $Force) {
        throw "$path exists already; add -Force to replace it. Nothing was installed."
    }
}

# Makes a folder, and returns those that it had to create.
function New-Folder($path) {
    if (Test-Path -LiteralPath $path) { return }
    New-Folder ([IO.Path]::GetDirectoryName($path))
    [void][IO.Directory]::CreateDirectory($path)
    $path
}

foreach ($source in $copies.Keys) {
    $path = $copies[$source]
    $made = @(New-Folder ([IO.Path]::GetDirectoryName($path))) + $path
    $made | Where-Object { $recorded -notcontains $_ } | Add-Content -LiteralPath $record -Encoding UTF8
    [IO.File]::Copy($source, $path, $true)
}

"Installed the plugins in $($places.vst3) and $($places.clap). Have your host scan for plugins again."
if (Test-Path -LiteralPath (Join-Path $PSScriptRoot 'bin')) { "Installed the bitloam command in $own, which you may add to your PATH." }
"To remove it all, run $(Join-Path $own 'uninstall.ps1')."
