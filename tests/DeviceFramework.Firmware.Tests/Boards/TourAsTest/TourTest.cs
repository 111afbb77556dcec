using nanoFramework.TestFramework;

namespace DeviceFramework.Firmware.Tests;

[TestClass]
public static class TourTest
{
    [TestMethod]
    public static void The_chosen_stop_runs_to_its_end() => Assert.IsTrue(Program.RunChosenStop());
}
