using DeviceFramework.Generator.Reading;

namespace DeviceFramework.Generator.Checking;

/// <summary>Tells which constructor parameters are pins, and which of the framework's interfaces stands for each.</summary>
internal static class Pins
{
    private static readonly Shape[] Digital = [Shape.PinRead, Shape.PinWrite, Shape.PinWaitFor];

    // The first that has all of a pin's members is its kind.
    private static readonly (string Interface, Shape[] Members)[] Kinds =
    [
        ("IInputPin", [Shape.PinRead, Shape.PinWaitFor]),
        ("IOutputPin", [Shape.PinWrite]),
        ("IInputOutputPin", Digital),
        ("IEdgePin", [Shape.PinRead, Shape.PinWaitFor, Shape.PinRose, Shape.PinFell]),
        ("IPwmPin", [Shape.PinWritePwm]),
        ("IAnalogPin", [Shape.PinReadVolts]),
    ];

    public static readonly Shape[] Members = [.. Kinds.SelectMany(kind => kind.Members).Distinct()];

    /// <summary>The framework's interface that stands for a logic's pin; null if the parameter is not a pin.</summary>
    public static string? TypeOf(Parameter parameter)
    {
        if (parameter.Interface is not { Members.Count: > 0 } face || parameter.PassAs.Length > 0)
        {
            return null;
        }

        // Any other interface is a setting, such as a listener, and is passed through.
        if (!LooksLikePin(face) && !face.Members.All(member => Shape.Of(member, Digital) is not null))
        {
            return null;
        }

        string? name = Kinds.FirstOrDefault(kind => face.Members.All(member => Shape.Of(member, kind.Members) is not null)).Interface;
        return name is null ? null : "global::DeviceFramework." + name;
    }

    public static bool IsOptional(Parameter pin) => pin.IsOptional || pin.Type.EndsWith("?", StringComparison.Ordinal);

    /// <summary>Refuses an interface that is meant as a pin, and is none.</summary>
    public static void Check(Parameter parameter)
    {
        if (parameter.Interface is not { Members.Count: > 0 } face || !LooksLikePin(face) || parameter.PassAs.Length > 0 || TypeOf(parameter) is not null)
        {
            return;
        }

        if (face.Members.FirstOrDefault(member => Shape.Of(member, Members) is null) is { } unknown)
        {
            throw Misuse.UnknownPinMember.Because($"'{face.Name}' lists '{unknown.Shape}', which a pin does not have: {Shape.Advise(unknown, Members)}");
        }

        throw Misuse.UnknownPinMember.Because($"'{face.Name}' lists members that no one kind of pin has: take a pin for each kind");
    }

    private static bool LooksLikePin(InterfaceFacts face) =>
        face.IsNested && (face.Name.EndsWith("Pin", StringComparison.Ordinal) || face.Members.Any(member => Shape.Of(member, Digital) is not null));
}
