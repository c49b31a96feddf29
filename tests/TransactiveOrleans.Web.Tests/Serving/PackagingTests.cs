using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Text.RegularExpressions;
using TransactiveOrleans.Testing;

namespace TransactiveOrleans.Web.Tests.Serving;

/// <summary>Each way of shipping the program serves the console with all that it loads, from a folder that is not its own.</summary>
[Collection(nameof(PackagingTests))]
[CollectionDefinition(nameof(PackagingTests), DisableParallelization = true)]
public sealed partial class PackagingTests : IDisposable
{
    private static readonly string Project = Path.Combine(TransactiveProgram.Repository, "src", "TransactiveOrleans.Host");

    // The build that the tests run against is packaged as it is, which takes seconds where building again takes minutes.
    private static readonly string Configuration = new DirectoryInfo(AppContext.BaseDirectory).Parent.Name;

    private readonly string _folder = Directory.CreateTempSubdirectory("transactive-").FullName;

    [Fact]
    public Task The_build_that_dotnet_run_starts_serves_everything() =>
        ServesEverything(Path.Combine(Project, "bin", Configuration, "net10.0"));

    [Fact]
    public async Task Dotnet_run_takes_paths_from_the_folder_that_it_is_started_in()
    {
        await File.WriteAllTextAsync(Path.Combine(_folder, "town.json"), Samples.Town);

        await Dotnet("run", "--project", Project, "--no-build", "--configuration", Configuration, "--", "check", "town.json");
    }

    [Long]
    [Fact]
    public async Task A_published_folder_serves_everything()
    {
        await Dotnet(
            "publish", Project, "--no-build", "--configuration", Configuration, "--output", _folder, "--disable-build-servers");

        await ServesEverything(_folder);
        Assert.DoesNotContain(Directory.GetFiles(_folder), file =>
            Path.GetFileName(file) is "Microsoft.CodeAnalysis.dll" or "Plotly.Blazor.dll");
        AssertLicensed(Path.Combine(_folder, "licences"));
    }

    [Long]
    [Fact]
    public async Task An_installed_tool_serves_everything()
    {
        var packages = Path.Combine(_folder, "packages");
        var tools = Path.Combine(_folder, "tools");

        await Dotnet("pack", Project, "--no-build", "--configuration", Configuration, "--output", packages, "--disable-build-servers");
        await Dotnet("tool", "install", "TransactiveOrleans", "--source", packages, "--tool-path", tools);

        await ServesEverything(tools);
        Assert.Contains(
            "transactive serve",
            await File.ReadAllTextAsync(Directory.GetFiles(tools, "README.md", SearchOption.AllDirectories)[0]));
        AssertLicensed(Directory.GetDirectories(tools, "licences", SearchOption.AllDirectories).Single());
    }

    [Long]
    [Fact]
    public async Task The_files_that_reach_the_image_s_build_publish_a_whole_program()
    {
        var (source, published) = (Path.Combine(_folder, "source"), Path.Combine(_folder, "app"));
        DockerContext.Copy(TransactiveProgram.Repository, Path.Combine("infra", "Dockerfile.dockerignore"), source);

        var project = Path.Combine(source, Path.GetRelativePath(TransactiveProgram.Repository, Project));
        string[] quickly = ["-p:RunAnalyzers=false", "-p:PublishReadyToRun=false"];
        await Dotnet(
            ["publish", project, "--configuration", Configuration, "--output", published, "--disable-build-servers", .. quickly]);

        // A pattern of files to embed that matches none is no error to the build.
        var assemblies = Directory.GetFiles(published, "TransactiveOrleans.*.dll");
        Assert.NotEmpty(assemblies);
        Assert.All(assemblies, file =>
            Assert.Equal(Embedded(Path.Combine(AppContext.BaseDirectory, Path.GetFileName(file))), Embedded(file)));
        await ServesEverything(published);
    }

    public void Dispose() => Directory.Delete(_folder, recursive: true);

    private static void AssertLicensed(string folder)
    {
        var packages = File.ReadAllLines(Path.Combine(folder, "PACKAGES.txt"));

        Assert.Contains("MIT License", File.ReadAllText(Path.Combine(folder, "LICENSE")));
        Assert.Contains(packages, line => line.StartsWith("Npgsql/", StringComparison.Ordinal) && line.Contains("PostgreSQL,"));
        Assert.Contains(packages, line => line.StartsWith("Plotly.Blazor/", StringComparison.Ordinal) && line.Contains("MIT"));
    }

    private async Task Dotnet(params string[] arguments)
    {
        var command = TransactiveProgram.Command("dotnet", arguments);
        command.WorkingDirectory = _folder;
        var result = await TransactiveProgram.Run(command, 3 * TransactiveProgram.Patience);
        Assert.True(result.ExitCode == 0, result.Output + result.Error);
    }

    private static string[] Embedded(string assembly)
    {
        using var file = new PEReader(File.OpenRead(assembly));
        var metadata = file.GetMetadataReader();
        return
        [
            .. metadata.ManifestResources
                .Select(resource => metadata.GetString(metadata.GetManifestResource(resource).Name))
                .Order(),
        ];
    }

    private static async Task ServesEverything(string folder)
    {
        await using var server = await ServerProcess.Start(
            new ServerOptions { Program = Path.Combine(folder, Path.GetFileName(TransactiveProgram.Path)), Demo = true });
        string[] assets = [.. Asset().Matches(await server.Http.GetAsync("/").Text()).Select(match => match.Groups[1].Value)];

        Assert.Contains(assets, asset => asset.Contains("blazor.web"));
        Assert.Contains(assets, asset => asset.Contains("plotly"));
        foreach (var path in assets.Concat(["/dashboard/index.min.js", "/openapi/v1.json"]))
        {
            Assert.NotEmpty(await server.Http.GetAsync(path).Text());

            // Browsers ask for the compressed copies, which are files of their own.
            Assert.NotEmpty(await server.Http.Send(HttpMethod.Get, path, ("Accept-Encoding", "br, gzip")).Text());
        }

        Assert.True((bool)(await server.Http.Get("/api/markets/demo"))["running"]);
    }

    [GeneratedRegex("""="([^"]+\.(?:js|css|svg))" """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Asset();
}
