namespace DeviceFramework.Drivers;

public sealed partial class At24c
{
    /// <summary>The chips of the family, named for their kilobits.</summary>
    public enum Variant
    {
        /// <summary>128 bytes in pages of 8.</summary>
        At24c01,

        /// <summary>256 bytes in pages of 8.</summary>
        At24c02,

        /// <summary>512 bytes in pages of 16. It takes 2 I2C addresses.</summary>
        At24c04,

        /// <summary>1,024 bytes in pages of 16. It takes 4 I2C addresses.</summary>
        At24c08,

        /// <summary>2,048 bytes in pages of 16. It takes 8 I2C addresses.</summary>
        At24c16,

        /// <summary>4,096 bytes in pages of 32.</summary>
        At24c32,

        /// <summary>8,192 bytes in pages of 32.</summary>
        At24c64,

        /// <summary>16,384 bytes in pages of 64.</summary>
        At24c128,

        /// <summary>32,768 bytes in pages of 64.</summary>
        At24c256,

        /// <summary>65,536 bytes in pages of 128.</summary>
        At24c512,
    }
}
