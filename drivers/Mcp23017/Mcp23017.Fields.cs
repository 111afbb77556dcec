namespace DeviceFramework.Drivers;

public sealed partial class Mcp23017
{
    public static partial class Traits
    {
        /// <summary>The mask of each field, by register.</summary>
        public static class Fields
        {
            /// <summary>The fields of the register Configuration.</summary>
            public static class Configuration
            {
                /// <summary>Each port's registers are in a bank of their own, at other addresses.</summary>
                public const int Bank = 1 << 7;

                /// <summary>Either interrupt pin signals both ports.</summary>
                public const int Mirror = 1 << 6;

                /// <summary>A burst does not move on.</summary>
                public const int StayOnAddress = 1 << 5;

                /// <summary>An MCP23S17 heeds its address pins. The MCP23017 ignores it.</summary>
                public const int HardwareAddressing = 1 << 3;

                /// <summary>The interrupt pins only pull low.</summary>
                public const int OpenDrain = 1 << 2;

                /// <summary>The interrupt pins go high to signal.</summary>
                public const int ActiveHigh = 1 << 1;
            }
        }
    }
}
