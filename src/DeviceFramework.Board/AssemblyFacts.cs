using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace DeviceFramework.Board;

/// <summary>What the build needs from an assembly's metadata.</summary>
internal sealed class AssemblyFacts
{
    public AssemblyFacts(string path)
    {
        using var file = new PEReader(File.OpenRead(path));
        MetadataReader metadata = file.GetMetadataReader();
        Version = metadata.GetAssemblyDefinition().Version;
        References = [.. metadata.AssemblyReferences.Select(metadata.GetAssemblyReference).Select(reference => (metadata.GetString(reference.Name), reference.Version))];
        ExcludedTypes =
        [
            .. metadata.TypeDefinitions.Select(metadata.GetTypeDefinition)
                .Where(type => (type.Attributes & TypeAttributes.VisibilityMask) == TypeAttributes.Public)
                .Where(type => type.GetCustomAttributes().Any(attribute => IsExcludeType(metadata, attribute)))
                .Select(type => $"{metadata.GetString(type.Namespace)}.{metadata.GetString(type.Name)}".TrimStart('.')),
        ];
    }

    public Version Version { get; }

    public (string Name, Version Version)[] References { get; }

    /// <summary>The public types that carry mscorlib's [ExcludeType], and so are not in the .pe.</summary>
    public string[] ExcludedTypes { get; }

    private static bool IsExcludeType(MetadataReader metadata, CustomAttributeHandle attribute) =>
        metadata.GetCustomAttribute(attribute).Constructor is { Kind: HandleKind.MemberReference } constructor
        && metadata.GetMemberReference((MemberReferenceHandle)constructor).Parent is { Kind: HandleKind.TypeReference } type
        && metadata.StringComparer.Equals(metadata.GetTypeReference((TypeReferenceHandle)type).Name, "ExcludeTypeAttribute");
}
