using System;
using nanoFramework.TestFramework;

namespace Verdicts;

public class Basis
{
    [TestMethod]
    public void Inherited() => Assert.AreEqual("12", 12.ToString());
}

[TestClass]
public class Passing : Basis
{
    [Setup]
    public static void Prepare() => Console.WriteLine("Done.");

    // The firmware holds this name, so the .pe does not.
    [TestMethod]
    public static void Read() => Console.Write("no line end");

    [TestMethod]
    [DataRow(1, 2)]
    [DataRow(2, 4)]
    public static void Rows(int value, int twice) => Assert.AreEqual(twice, value * 2);

    [TestClass]
    public class Inner
    {
        [TestMethod]
        public static void Nested() => Assert.AreEqual(3, "abc".Length);
    }
}

[TestClass]
public class Wired
{
    [Setup]
    public static void Connect() => Assert.SkipTest("No chip is wired.");

    [TestMethod]
    public static void NeedsAChip() => throw new InvalidOperationException("The launcher should have left this out.");
}

#if FAIL || CRASH || HANG
[TestClass]
public class Unwell : Basis
{
    private static bool _isPrepared;

    [Setup]
    public static void Prepare() => _isPrepared = true;

    [TestMethod]
    public static void Before() => Assert.IsTrue(_isPrepared);

    [TestMethod]
    public static void Misbehaves()
    {
#if FAIL
        throw new InvalidOperationException("one, two\n<three>\u001B[2J");
#elif HANG
        System.Threading.Thread.Sleep(System.Threading.Timeout.Infinite);
#else
        // Catching an exception inside an exception filter aborts nanoCLR.
        try
        {
            throw new InvalidOperationException();
        }
        catch (InvalidOperationException) when (Catches())
        {
        }

        static bool Catches()
        {
            try
            {
                throw new InvalidOperationException();
            }
            catch (InvalidOperationException)
            {
                return true;
            }
        }
#endif
    }

    [TestMethod]
    public static void After() => Assert.IsTrue(_isPrepared);
}
#endif
