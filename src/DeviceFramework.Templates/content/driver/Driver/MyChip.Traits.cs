namespace MyNamespace;

public sealed partial class MyChip
{
    /// <summary>Facts about the chip, read at compile time.</summary>
    public static class Traits
    {
        /// <summary>The mode that draws least current.</summary>
        public const string InitialMode = nameof(OneShotMode);

        /// <summary>No read changes the chip, so a retry may repeat one.</summary>
        public const bool RepeatableReads = true;

        /// <summary>On I2C.</summary>
        public static class I2c
        {
            /// <summary>The only address.</summary>
            public const int Address = 0x48;
        }

        /// <summary>On SPI.</summary>
        public static class Spi
        {
            /// <summary>The address bit that marks a read.</summary>
            public const int ReadFlag = 0x80;

            /// <summary>The fastest clock.</summary>
            public const int MaxHertz = 5_000_000;
        }

        /// <summary>Registers that only the driver changes. The aggregate keeps a copy, and <c>Recover()</c> writes it back.</summary>
        public static class Cached
        {
            /// <summary>The mode and the averaging.</summary>
            public const int Control = MyChip.Control;
        }
    }
}
