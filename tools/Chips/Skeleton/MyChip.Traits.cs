namespace DeviceFramework.Drivers;

public sealed partial class MyChip
{
    /// <summary>Facts about the chip, read at compile time.</summary>
    public static class Traits
    {
        /// <summary>No read changes the chip, so a retry may repeat one.</summary>
        public const bool RepeatableReads = true;

        /// <summary>On I2C.</summary>
        public static class I2c
        {
            /// <summary>The only address.</summary>
            public const int Address = 0x4C;
        }

        /// <summary>Registers that only the driver changes.</summary>
        public static class Cached
        {
            /// <summary>The settings.</summary>
            public const int Control = 0x01;
        }

        /// <summary>The other registers.</summary>
        public static class Registers
        {
            /// <summary>Tells this chip from others.</summary>
            public const int Id = 0x00;

            /// <summary>The two bytes of the result follow it.</summary>
            public const int Status = 0x02;
        }

        /// <summary>The mask of each field, by register.</summary>
        public static class Fields
        {
            /// <summary>The fields of the register Control.</summary>
            public static class Control
            {
                /// <summary>Noise is filtered.</summary>
                public const int Filter = 1 << 1;

                /// <summary>The chip converts.</summary>
                public const int Enable = 1 << 0;
            }

            /// <summary>The fields of the register Status.</summary>
            public static class Status
            {
                /// <summary>There is a result.</summary>
                public const int Ready = 1 << 0;
            }
        }
    }
}
