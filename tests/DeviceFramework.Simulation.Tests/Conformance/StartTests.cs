using DeviceFramework.Conformance;

namespace DeviceFramework.Simulation.Tests;

public sealed class StartTests
{
    private const ConformanceParts Starts = ConformanceParts.StartUp | ConformanceParts.LeftOverStates;

    [Fact]
    public void ASoundDriverPasses() => ConformanceSuite.Run(new TallySubject(StartFlaw.None), Starts).ThrowIfFailed();

    [Theory]
    [InlineData(StartFlaw.MissesAPowerLoss, "a warm start in Running, on a chip that lost power", "the chip was not started cold")]
    [InlineData(StartFlaw.TakesAFaultForAPowerLoss, "a warm start in Stopped, Refuse at transfer 1", "a chip that kept its power was started cold")]
    [InlineData(StartFlaw.DoesNotLearnTheGain, "a warm start in Stopped, no fault", "in count, expected ")]
    [InlineData(StartFlaw.DoesNotLearnTheMode, "a warm start in Running, no fault", "did not know that the chip is in mode Running")]
    [InlineData(StartFlaw.LosesTheGainOnRecovery, "a warm start in Stopped, and then a loss of power", "does not have the setting gain")]
    [InlineData(StartFlaw.ClearsTheFlag, "a warm start after the flag in Running, no fault", "expected the flag to be set")]
    public void EachFlawOfAWarmStartIsFoundAndNamed(StartFlaw flaw, string where, string what) =>
        AssertFails(new TallySubject(flaw), ConformanceParts.LeftOverStates, where, what);

    [Theory]
    [InlineData(StartFlaw.SendsInItsConstructor, "a late start, no fault", "the constructor made 1 transfers")]
    [InlineData(StartFlaw.SwallowsAFailedStart, "a late start, Refuse at transfer 1", "got 0")]
    public void EachFlawOfALateStartIsFoundAndNamed(StartFlaw flaw, string where, string what) =>
        AssertFails(new TallySubject(flaw), ConformanceParts.StartUp, where, what);

    [Fact]
    public void AlwaysStartsColdMustBeTrue() =>
        AssertFails(new TallySubject(StartFlaw.None, alwaysStartsCold: true), Starts, "a warm start in Stopped", "the start was warm");

    [Fact]
    public void AWakeUpInAMisspeltModeIsRefused() =>
        Assert.Contains("the flag must name a declared mode", Assert.Throws<ArgumentException>(() => ConformanceSuite.Run(new TallySubject(StartFlaw.None, "Runing"))).Message);

    private static void AssertFails(TallySubject subject, ConformanceParts parts, string where, string what)
    {
        ConformanceReport report = ConformanceSuite.Run(subject, parts);

        Assert.True(report.GetFailures().Any(failure => failure.Contains(where) && failure.Contains(what)), report.ToString());
    }
}
