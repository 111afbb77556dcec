using DeviceFramework.Device.Subjects;
using nanoFramework.TestFramework;

namespace DeviceFramework.Device.Tests;

/// <summary>Every driver against its model. The project file adds a test for each folder under drivers/.</summary>
[TestClass]
public static partial class DriverTests
{
    private static void Conforms(string family) =>
        Assert.IsTrue(DriverConformance.Run(family, Stride) > 0, "No fault struck: is there a subject under tests/Portable/Drivers?");
}
