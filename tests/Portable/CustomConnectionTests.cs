using System;
using DeviceFramework.Simulation;
using nanoFramework.TestFramework;

namespace DeviceFramework.Portable;

[TestClass]
public static class CustomConnectionTests
{
    [TestMethod]
    public static void Members_of_a_users_own_are_counted_timed_and_logged()
    {
        var link = new SimulatedDimmerLink(new DimmerModel());

        Expect.Traffic("SetLevel W 05; GetLevel R 05", link, () =>
        {
            link.SetLevel(5);
            Assert.AreEqual(5, (int)link.GetLevel());
        });

        Assert.AreEqual(2, link.Transfers);
        Assert.AreEqual(1L, link.BytesRead);
        Assert.AreEqual(2L, link.Milliseconds);
        link.Dispose();
        Expect.Throws(typeof(ObjectDisposedException), () => link.SetLevel(1));
    }

    [TestMethod]
    public static void Each_kind_of_fault_strikes_them()
    {
        var chip = new DimmerModel();
        using var link = new SimulatedDimmerLink(chip);

        Assert.IsFalse(Expect.Failure(Fault.Refuse, link, () => link.SetLevel(1)).MayHaveLanded);
        Assert.IsTrue(Expect.Failure(Fault.CutFrame, link, () => link.SetLevel(1)).MayHaveLanded);
        Assert.IsTrue(Expect.Failure(Fault.Stall, link, () => link.SetLevel(1)).Kind == ConnectionErrorKind.Timeout);
        Assert.AreEqual(0, (int)chip.Level);
        Assert.IsTrue(Expect.Failure(Fault.FailAfterLanding, link, () => link.SetLevel(4)).MayHaveLanded);
        Assert.AreEqual(4, (int)chip.Level);

        link.Faults.Inject(Fault.FlipWrittenBit, position: 0);
        link.SetLevel(8);
        link.Faults.Inject(Fault.FlipBit, position: 1);
        Assert.AreEqual(11, (int)link.GetLevel());
        link.Faults.Inject(Fault.ResetChip);
        Assert.AreEqual(0, (int)link.GetLevel());
        Assert.Contains("SimulatedDimmerLink: it is unplugged", Expect.Failure(Fault.Unplug, link, () => link.GetLevel()).Message);
    }
}
