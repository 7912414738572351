"""Commands that run to their end."""
import os
import subprocess

# Build servers would outlive the tests.
NO_BUILD_SERVERS = {"MSBUILDDISABLENODEREUSE": "1", "UseSharedCompilation": "false", "DOTNET_CLI_USE_MSBUILD_SERVER": "0"}


def attempt(command, environment=None, **options):
    return subprocess.run(command, env=os.environ | NO_BUILD_SERVERS | (environment or {}), text=True, timeout=900,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT, **options)


def output_of(command, **options):
    result = attempt(command, **options)
    assert result.returncode == 0, result.stdout
    return result.stdout
