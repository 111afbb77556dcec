using DeviceFramework.Simulation;

namespace DeviceFramework.Portable;

/// <summary>A chip on no bus that the framework knows.</summary>
internal sealed class DimmerModel() : ChipModel(null)
{
    public byte Level { get; set; }

    protected override void Reset() => Level = 0;
}

/// <summary>Its connection, with members of its own invention.</summary>
internal sealed class SimulatedDimmerLink(DimmerModel chip) : CustomSimulatedConnection(chip)
{
    public void SetLevel(byte level) => Transfer(nameof(SetLevel), [level], 0, (written, _) =>
    {
        Clock.Advance(2000);
        chip.Level = written[0];
    });

    public byte GetLevel() => Transfer(nameof(GetLevel), null, 1, (_, read) => read[0] = chip.Level)[0];
}
