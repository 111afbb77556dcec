namespace DeviceFramework.Drivers;

public sealed partial class Mcp23017
{
    /// <summary>What makes an input raise an interrupt.</summary>
    public enum Trigger
    {
        /// <summary>Nothing.</summary>
        None,

        /// <summary>Either edge.</summary>
        Change,

        /// <summary>A low level, for as long as it lasts.</summary>
        Low,

        /// <summary>A high level, for as long as it lasts.</summary>
        High,
    }

    /// <summary>How INTA and INTB are driven.</summary>
    public enum InterruptOutput
    {
        /// <summary>Driven both ways, low for an interrupt.</summary>
        ActiveLow,

        /// <summary>Driven both ways, high for an interrupt.</summary>
        ActiveHigh,

        /// <summary>Pulled low for an interrupt, so that several chips can share a line with a pull-up.</summary>
        OpenDrain,
    }

    /// <summary>The interrupts that were pending. Bit <c>n</c> is pin <c>n</c>.</summary>
    public readonly struct Interrupts(int pins, int levels)
    {
        /// <summary>The pins that raised one; 0 if none did. Of a port's pins that change together the chip may name only one: see <see cref="Levels"/> for the others.</summary>
        public int Pins { get; } = pins;

        /// <summary>The levels of each such pin's whole port at that moment; 0 for a port with no interrupt.</summary>
        public int Levels { get; } = levels;
    }
}
