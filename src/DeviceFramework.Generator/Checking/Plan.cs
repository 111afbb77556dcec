using DeviceFramework.Generator.Reading;

namespace DeviceFramework.Generator.Checking;

/// <summary>What to emit for one aggregate. With a <see cref="Misuse"/>, only the public surface is to be relied on.</summary>
/// <remarks>Its policies are in the order in which their hooks run.</remarks>
internal sealed record Plan(AggregateFacts Facts, Surface Surface, IReadOnlyList<PolicyPlan> Policies, IReadOnlyList<ConstructorPlan> Constructors)
{
    public MisuseException? Misuse { get; init; }

    public IReadOnlyList<MisuseException> Warnings { get; init; } = [];

    public DeviceTraits Traits { get; init; } = null!;

    public Wiring Wiring { get; init; } = null!;

    public ModeMachine Modes { get; init; } = null!;

    /// <summary>Null where the aggregate has no Reattach.</summary>
    public WarmStartPlan? WarmStart { get; init; }

    /// <summary>Whether a policy starts the chip, and so the constructor does not.</summary>
    public bool StartsLate => Policies.Any(policy => policy.Asks(Shape.Start));

    public TypeFacts Logic => Facts.Device.Logic;

    /// <summary>
    /// Whether a long SPI write may go as several chip selects. Unless the driver says, that is so for one that only
    /// writes and needs an output pin: a display, whose data/command pin and not its chip select marks a command.
    /// </summary>
    public bool SplitsLongWrites => Wiring.Connection.Bus == "Spi" && (Traits.SplitsLongWrites ?? (OnlyWrites && NeedsOutputPin));

    private bool OnlyWrites => (Wiring.Dialect?.Port ?? Wiring.Port).Members.All(member => Shape.Of(member, [Shape.Write, .. Shape.AlwaysServed]) is not null);

    private bool NeedsOutputPin => Constructors.All(constructor => constructor.LogicParameters.Concat(constructor.DialectParameters)
        .Any(parameter => Pins.TypeOf(parameter) == "global::DeviceFramework.IOutputPin" && !Pins.IsOptional(parameter)));

    public bool Hooks(params Shape[] hooks) => Policies.Any(policy => hooks.Any(policy.Has));
}
