using DeviceFramework.Device.Subjects;
using nanoFramework.TestFramework;

namespace DeviceFramework.Device.Tests;

/// <summary>A driver against its model. The project file makes an image, with one test, for each folder under drivers/.</summary>
[TestClass]
public static partial class DriverTests
{
    private static void Conforms() =>
        Assert.IsTrue(DriverConformance.Run(Stride) > 0, "No fault struck: is there a subject in the chip's Tests/Subjects folder?");
}
