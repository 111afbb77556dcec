using System.IO.Compression;
using System.Xml.Linq;

namespace DeviceFramework.Packages.Tests;

/// <summary>What a .nupkg or .snupkg holds.</summary>
internal sealed class Package
{
    private readonly XElement _metadata;

    public Package(string path)
    {
        FilePath = path;
        using ZipArchive zip = ZipFile.OpenRead(path);
        Files = [.. zip.Entries.Select(entry => entry.FullName)];
        _metadata = XElement.Parse(Text(Files.Single(file => file.EndsWith(".nuspec", StringComparison.Ordinal)))).Elements().Single();
    }

    public string FilePath { get; }

    public string[] Files { get; }

    public string Id => this["id"];

    /// <summary>Each as "framework id", with the assets that it leaves out.</summary>
    public (string Name, string Excluded)[] Dependencies =>
    [
        .. _metadata.Descendants(_metadata.Name.Namespace + "dependency")
            .Select(dependency => ($"{(string)dependency.Parent.Attribute("targetFramework")} {(string)dependency.Attribute("id")}", (string)dependency.Attribute("exclude"))),
    ];

    /// <summary>An element of the .nuspec.</summary>
    public string this[string name] => (string)_metadata.Element(_metadata.Name.Namespace + name);

    public override string ToString() => Id;

    public string Text(string file)
    {
        using ZipArchive zip = ZipFile.OpenRead(FilePath);
        using var reader = new StreamReader(zip.GetEntry(file).Open());
        return reader.ReadToEnd();
    }
}
