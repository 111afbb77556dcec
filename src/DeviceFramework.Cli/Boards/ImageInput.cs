using System.CommandLine;

namespace DeviceFramework.Cli.Boards;

internal sealed record NamedImage(string Name, DeploymentImage Image);

/// <summary>The arguments that name a program: a board project to build, an image, .pe files, or a folder with one of those.</summary>
internal sealed class ImageInput
{
    private readonly Argument<string[]> _paths = new("path")
    {
        Description = "A board project, a deployment image, .pe files, or a folder with a project or .pe files. The default is this folder.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private readonly Option<string> _configuration = BoardOptions.Configuration();
    private readonly Option<bool> _noBuild = new("--no-build") { Description = "Take the project's image as it was last built." };
    private readonly Option<string[]> _properties = new("--property", "-p") { Description = "An MSBuild property for the project.", HelpName = "NAME=VALUE" };

    public ImageInput(Command command)
    {
        command.Add(_paths);
        command.Add(_configuration);
        command.Add(_noBuild);
        command.Add(_properties);
    }

    /// <summary>Builds a project and reads its image, or reads the files. Null if a dry run left the build undone.</summary>
    public async Task<DeploymentImage?> LoadAsync(ParseResult parsed, Job job) =>
        (await LoadAsync(parsed, job, withTestImages: false))?[0].Image;

    /// <summary>The same, followed by the image of each TestImage item of a project.</summary>
    public Task<IReadOnlyList<NamedImage>?> LoadSeriesAsync(ParseResult parsed, Job job) => LoadAsync(parsed, job, withTestImages: true);

    private static NamedImage Load(string file) => new(Path.GetFileName(file), DeploymentImage.Load([file]));

    private async Task<IReadOnlyList<NamedImage>?> LoadAsync(ParseResult parsed, Job job, bool withTestImages)
    {
        string[] files = [.. (parsed.GetValue(_paths) is { Length: > 0 } paths ? paths : ["."]).SelectMany(Expand)];
        if (Array.Find(files, file => HasExtension(file, ".nfproj")) is { } legacy)
        {
            throw new UsageException($"{legacy}: dotnet cannot build an .nfproj. Build it in Visual Studio, and give the .bin file that makes.");
        }

        if (!files.Any(file => HasExtension(file, ".csproj")))
        {
            return [new NamedImage(Path.GetFileName(files[0]), DeploymentImage.Load(files))];
        }

        if (files.Length > 1)
        {
            throw new UsageException($"Give one project, or only images and .pe files: {string.Join(", ", files)}.");
        }

        string[] properties = [.. parsed.GetValue(_properties) ?? [], .. parsed.GetValue(_configuration) is { } name ? [$"Configuration={name}"] : Array.Empty<string>()];
        var project = new MSBuildProject(files[0], properties, job);
        if (!parsed.GetValue(_noBuild))
        {
            await project.BuildAsync();
            if (job.DryRun)
            {
                return null;
            }
        }

        (string image, string[] testImages) = withTestImages
            ? await project.GetPropertyAndItemsAsync("DeploymentImagePath", "TestImageFile")
            : (await project.GetPropertyAsync("DeploymentImagePath"), []);
        if (image.Length == 0)
        {
            throw new InvalidDataException(
                $"{files[0]} is not a board project: it has no DeploymentImagePath. "
                + "It needs the SDK DeviceFramework.Board, and OutputType Exe or AssemblyName NFUnitTest.");
        }

        return [.. testImages.Prepend(image).Select(project.Resolve).Select(Load)];
    }

    private static bool HasExtension(string file, string extension) => file.EndsWith(extension, StringComparison.OrdinalIgnoreCase);

    private static string[] Expand(string path)
    {
        if (!Directory.Exists(path))
        {
            return path.StartsWith('-') && !File.Exists(path) ? throw new UsageException($"Unknown option '{path}'.") : [path];
        }

        string[] files = [.. Directory.GetFiles(path).Order(StringComparer.Ordinal)];
        return ((string[])[".csproj", ".pe", ".nfproj"])
            .Select(extension => Array.FindAll(files, file => HasExtension(file, extension)))
            .FirstOrDefault(found => found.Length > 0)
            ?? throw new UsageException($"{Path.GetFullPath(path)} holds no project and no .pe file. Name one, or an image.");
    }
}
