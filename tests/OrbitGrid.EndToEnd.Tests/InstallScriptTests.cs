namespace OrbitGrid.EndToEnd.Tests;

/// <summary>The script's own steps, with a stand-in for the SDK. .ci/packaging runs it with the real one.</summary>
public class InstallScriptTests : ToolTest
{
    // As the SDK does for a precompiled tool, this links the launcher to a file that only its owner may run.
    private const string Sdk = """
        #!/bin/sh
        case "$1 $2" in
          --list-sdks*) echo 10.0.100 ;;
          'tool install')
            if [ "$4" = --global ]; then folder=$DOTNET_CLI_HOME/.dotnet/tools; else folder=$5; fi
            mkdir -p "$folder/.store" && : >"$folder/.store/host" && chmod 744 "$folder/.store/host"
            ln -s .store/host "$folder/orbitgrid" ;;
        esac
        """;

    [Theory]
    [InlineData("022", "--tool-path 'my tools'", "my tools", "-rwxr-xr-x")]
    [InlineData("022", "", ".dotnet/tools", "-rwxr-xr-x")]
    [InlineData("027", "--tool-path tools", "tools", "-rwxr-xr--")]
    public void The_launcher_can_be_run_by_all_whom_the_umask_allows(string umask, string options, string folder,
        string mode)
    {
        NeedsPosix();
        Folder.Write("sdk/dotnet", Sdk);
        var script = $"""
            set -e
            chmod +x sdk/dotnet
            umask {umask}
            PATH="$PWD/sdk:$PATH" DOTNET_CLI_HOME="$PWD" sh "$0/deploy/install.sh" {options}
            ls -lL '{folder}/orbitgrid'
            """;
        Assert.StartsWith(mode, new ToolProcess(Folder.Path, ["sh", "-c", script, Repository.Root]).Expect(0).Output);
    }
}
