namespace DeviceFramework.Drivers;

public sealed partial class Mcp23017
{
    /// <summary>Facts about the chip, read at compile time.</summary>
    public static partial class Traits
    {
        /// <summary>Reading changes nothing, but for the ports and their captures.</summary>
        public const bool RepeatableReads = true;

        /// <summary>A second write of a setting changes nothing.</summary>
        public const bool RepeatableWrites = true;

        /// <summary>The MCP23017.</summary>
        public static class I2c
        {
            /// <summary>With A0 to A2 low; they choose from 0x20 to 0x27.</summary>
            public const int Address = 0x20;
        }

        /// <summary>The MCP23S17.</summary>
        public static class Spi
        {
            /// <summary>It also takes mode 3.</summary>
            public const int ClockMode = 0;

            /// <summary>From 2.7 V up; 5 MHz below that.</summary>
            public const int MaxHertz = 10_000_000;
        }

        /// <summary>Registers whose settings only the driver changes. The latches come before the directions, so that no output starts at the wrong level.</summary>
        public static class Cached
        {
            /// <summary>OLAT, port A.</summary>
            public const int LatchA = Latch;

            /// <summary>OLAT, port B.</summary>
            public const int LatchB = Latch + 1;

            /// <summary>GPPU, port A.</summary>
            public const int PullUpA = PullUp;

            /// <summary>GPPU, port B.</summary>
            public const int PullUpB = PullUp + 1;

            /// <summary>IODIR, port A.</summary>
            public const int DirectionA = Direction;

            /// <summary>IODIR, port B.</summary>
            public const int DirectionB = Direction + 1;

            /// <summary>DEFVAL, port A.</summary>
            public const int DefaultValueA = DefaultValue;

            /// <summary>DEFVAL, port B.</summary>
            public const int DefaultValueB = DefaultValue + 1;

            /// <summary>INTCON, port A.</summary>
            public const int InterruptControlA = InterruptControl;

            /// <summary>INTCON, port B.</summary>
            public const int InterruptControlB = InterruptControl + 1;

            /// <summary>IOCON.</summary>
            public const int Configuration = Mcp23017.Configuration;

            /// <summary>GPINTEN, port A.</summary>
            public const int InterruptEnableA = InterruptEnable;

            /// <summary>GPINTEN, port B.</summary>
            public const int InterruptEnableB = InterruptEnable + 1;
        }

        /// <summary>Reading one of these clears its port's interrupt.</summary>
        public static class ReadOnce
        {
            /// <summary>INTCAP, port A.</summary>
            public const int InterruptCaptureA = InterruptCapture;

            /// <summary>INTCAP, port B.</summary>
            public const int InterruptCaptureB = InterruptCapture + 1;

            /// <summary>GPIO, port A.</summary>
            public const int PortA = Port;

            /// <summary>GPIO, port B.</summary>
            public const int PortB = Port + 1;
        }

        /// <summary>Names for traces.</summary>
        public static class Registers
        {
            /// <summary>IPOL, port A.</summary>
            public const int PolarityA = Polarity;

            /// <summary>IPOL, port B.</summary>
            public const int PolarityB = Polarity + 1;

            /// <summary>INTF, port A.</summary>
            public const int InterruptFlagsA = InterruptFlags;

            /// <summary>INTF, port B.</summary>
            public const int InterruptFlagsB = InterruptFlags + 1;
        }
    }
}
