# Builds the program for claimsledger.cmd, if the sources have changed since it was last built.
$ErrorActionPreference = 'Stop'
$root = Split-Path -Parent $PSScriptRoot
$artifacts = Join-Path $root 'artifacts'
$output = Join-Path $artifacts 'launcher/program'
$stamp = Join-Path $artifacts 'launcher.stamp'

function Test-Stale {
    if (-not (Test-Path -LiteralPath (Join-Path $output 'claimsledger.dll')) -or -not (Test-Path -LiteralPath $stamp)) { return $true }
    $built = [IO.File]::GetLastWriteTimeUtc($stamp)
    $sources = @(Get-ChildItem -LiteralPath (Join-Path $root 'src'), (Join-Path $root 'migrations') -Recurse)
    $sources += Get-ChildItem -LiteralPath $root -Filter 'Directory.*.props'
    return [bool]($sources | Where-Object { $_.LastWriteTimeUtc -gt $built })
}

if (-not (Test-Stale)) { exit 0 }

# Commands that start together build once.
[void][IO.Directory]::CreateDirectory($artifacts)
$lock = $null
while (-not $lock) {
    try { $lock = [IO.File]::Open((Join-Path $artifacts 'launcher.lock'), 'OpenOrCreate', 'ReadWrite', 'None') }
    catch [IO.IOException] { Start-Sleep -Milliseconds 200 }
}

try {
    if (Test-Stale) {
        Write-Output 'Building ClaimsLedger. The first build takes a minute or two.'
        $began = [DateTime]::UtcNow
        $env:DOTNET_CLI_TELEMETRY_OPTOUT = '1'
        dotnet publish (Join-Path $root 'src/ClaimsLedger.Cli') -c Release '-p:Launcher=true' -o $output -v quiet --nologo '-nodeReuse:false'
        if ($LASTEXITCODE -ne 0) { exit 1 }
        [IO.File]::WriteAllText($stamp, '')
        [IO.File]::SetLastWriteTimeUtc($stamp, $began)
    }
}
finally {
    $lock.Dispose()
}
