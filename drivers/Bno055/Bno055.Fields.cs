namespace DeviceFramework.Drivers;

public sealed partial class Bno055
{
    public static partial class Traits
    {
        /// <summary>The mask of each field, by register.</summary>
        public static class Fields
        {
            /// <summary>The fields of the register UnitSelection.</summary>
            public static class UnitSelection
            {
                /// <summary>Pitch has the opposite sign.</summary>
                public const int AndroidAngles = 1 << 7;

                /// <summary>Not Celsius.</summary>
                public const int Fahrenheit = 1 << 4;

                /// <summary>Angles are not in degrees.</summary>
                public const int Radians = 1 << 2;

                /// <summary>Rotation is not in degrees a second.</summary>
                public const int RadiansPerSecond = 1 << 1;

                /// <summary>Acceleration is not in metres a second squared.</summary>
                public const int Milligravity = 1 << 0;
            }

            /// <summary>The fields of the register OperationMode.</summary>
            public static class OperationMode
            {
                /// <summary>0 is config, 7 AMG, 8 IMU, 9 compass, 10 M4G, 11 NDOF without fast calibration, and 12 NDOF.</summary>
                public const int Mode = 0b1111;
            }

            /// <summary>The fields of the register PowerMode.</summary>
            public static class PowerMode
            {
                /// <summary>0 is normal, 1 low power, and 2 suspend.</summary>
                public const int Mode = 0b11;
            }

            /// <summary>The fields of the register SystemTrigger.</summary>
            public static class SystemTrigger
            {
                /// <summary>The chip runs from the crystal.</summary>
                public const int ExternalClock = 1 << 7;
            }

            /// <summary>The fields of the register AxisMapConfig.</summary>
            public static class AxisMapConfig
            {
                /// <summary>0 to 2 are the chip's X, Y and Z.</summary>
                public const int Z = 0b11 << 4;

                /// <summary>0 to 2 are the chip's X, Y and Z.</summary>
                public const int Y = 0b11 << 2;

                /// <summary>0 to 2 are the chip's X, Y and Z.</summary>
                public const int X = 0b11;
            }
        }
    }
}
