using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace DeviceFramework.Board;

/// <summary>What the build needs from an assembly's metadata.</summary>
internal sealed class AssemblyFacts
{
    // The members of Type and Assembly that find a type or a member at run time.
    private static readonly string[] LookUps =
        ["GetConstructor", "GetConstructors", "GetField", "GetFields", "GetInterfaces", "GetMethod", "GetMethods", "GetType", "GetTypes", "InvokeMember", "Load"];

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
        HasNativeParts = metadata.MethodDefinitions.Any(method => metadata.GetMethodDefinition(method).ImplAttributes.HasFlag(MethodImplAttributes.InternalCall));
        Reflects = metadata.MemberReferences.Select(metadata.GetMemberReference)
            .Any(member => Owner(metadata, member) switch
            {
                "Type" or "Assembly" or "IReflect" => LookUps.Contains(metadata.GetString(member.Name)),

                // The firmware's serializer reads fields and makes objects natively.
                "BinaryFormatter" => true,
                _ => false,
            });
    }

    public Version Version { get; }

    public (string Name, Version Version)[] References { get; }

    /// <summary>The public types that carry mscorlib's [ExcludeType], and so are not in the .pe.</summary>
    public string[] ExcludedTypes { get; }

    /// <summary>Whether the firmware implements any of its methods.</summary>
    public bool HasNativeParts { get; }

    /// <summary>Whether it looks up types or members at run time.</summary>
    public bool Reflects { get; }

    private static bool IsExcludeType(MetadataReader metadata, CustomAttributeHandle attribute) =>
        metadata.GetCustomAttribute(attribute).Constructor is { Kind: HandleKind.MemberReference } constructor
        && Owner(metadata, metadata.GetMemberReference((MemberReferenceHandle)constructor)) == "ExcludeTypeAttribute";

    private static string? Owner(MetadataReader metadata, MemberReference member) =>
        member.Parent.Kind == HandleKind.TypeReference ? metadata.GetString(metadata.GetTypeReference((TypeReferenceHandle)member.Parent).Name) : null;
}
