using Microsoft.CodeAnalysis;

namespace DeviceFramework.Generator.Checking;

/// <summary>What is wrong with an aggregate. Checking stops at the first, so that one mistake is one error.</summary>
internal class MisuseException(DiagnosticDescriptor kind, string message) : Exception(message)
{
    public DiagnosticDescriptor Kind => kind;

    public Diagnostic At(Location? location) => Diagnostic.Create(kind, location, Message);
}

/// <summary>A port's member that nothing serves.</summary>
internal sealed class UnservedMemberException(string message, bool isNearMiss) : MisuseException(Misuse.UnknownPortMember, message)
{
    /// <summary>Whether something has nearly its name, so that it is likely a mistake with any connection.</summary>
    public bool IsNearMiss => isNearMiss;
}

/// <summary>The kinds of misuse. docs/errors.md gives each one's fix.</summary>
internal static class Misuse
{
    public static readonly DiagnosticDescriptor MissingCapability = Error("DF001", "The connection lacks a capability");
    public static readonly DiagnosticDescriptor WrongBus = Error("DF002", "The connection and the device are on different buses");
    public static readonly DiagnosticDescriptor BusNotChosen = Error("DF003", "The bus must be chosen");
    public static readonly DiagnosticDescriptor UnknownPortMember = Error("DF004", "A port has an unknown member");
    public static readonly DiagnosticDescriptor UnknownTrait = Error("DF005", "A trait has an unknown name");
    public static readonly DiagnosticDescriptor WrongTraitValue = Error("DF006", "A trait has a wrong value");
    public static readonly DiagnosticDescriptor NotPartial = Error("DF007", "The aggregate cannot be added to");
    public static readonly DiagnosticDescriptor MalformedMode = Error("DF008", "A mode lacks its constructor or Enter");
    public static readonly DiagnosticDescriptor NameClash = Error("DF009", "Two members have one name");
    public static readonly DiagnosticDescriptor NoPort = Error("DF010", "The logic takes no port");
    public static readonly DiagnosticDescriptor NoFrame = Error("DF011", "Messages are read without Frame");
    public static readonly DiagnosticDescriptor UnknownPinMember = Error("DF012", "A pin has an unknown member");
    public static readonly DiagnosticDescriptor MalformedPolicy = Error("DF013", "A policy has no hook, or a wrong one");
    public static readonly DiagnosticDescriptor UnusableType = Error("DF014", "A type cannot take part in an aggregate");
    public static readonly DiagnosticDescriptor NanoV2 = Error("DF015", "nanoFramework v2 is not supported");

    // A check of code that an earlier release compiled is a warning.
    public static readonly DiagnosticDescriptor UnknownOptionalMember = Warning("DF020", "An optional port has a misspelt member");
    public static readonly DiagnosticDescriptor NearlyAHook = Warning("DF021", "A member is nearly a hook");
    public static readonly DiagnosticDescriptor EscapesGuards = Warning("DF022", "An operation runs on outside its guards");
    public static readonly DiagnosticDescriptor DefaultsDiffer = Warning("DF023", "Modes give a parameter different defaults");

    public static MisuseException Because(this DiagnosticDescriptor kind, string message) => new(kind, message);

    private static DiagnosticDescriptor Warning(string id, string title) =>
        new(id, title, "{0}", "DeviceFramework", DiagnosticSeverity.Warning, isEnabledByDefault: true);

    private static DiagnosticDescriptor Error(string id, string title) =>
        new(id, title, "{0}", "DeviceFramework", DiagnosticSeverity.Error, isEnabledByDefault: true, customTags: WellKnownDiagnosticTags.NotConfigurable);
}
