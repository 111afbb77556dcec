using DeviceFramework.Conformance;

namespace DeviceFramework.Simulation.Tests;

public sealed class SuiteTests
{
    [Fact]
    public void ASoundDriverPasses()
    {
        ConformanceReport report = ConformanceSuite.Run(new GaugeSubject(Flaw.None));

        report.ThrowIfFailed();
        Assert.InRange(report.Faults, 300, report.Cases);
        Assert.InRange(report.DeviceErrors, 200, int.MaxValue);
    }

    [Theory]
    [InlineData(Flaw.SwallowsErrors, ConformanceParts.Operations, "level in Single, Refuse at transfer 3 of 3 (W 04 R ", "under the fault, expected ")]
    [InlineData(Flaw.SkipsChecksum, ConformanceParts.Operations, "level in Single, FlipBit in byte 0", "under the fault, expected ")]
    [InlineData(Flaw.DoesNotWait, ConformanceParts.Operations, "level in Single, no fault", "got 0")]
    [InlineData(Flaw.Crashes, ConformanceParts.Operations, "level in Single, Refuse", "it threw IndexOutOfRangeException")]
    [InlineData(Flaw.RemembersBeforeWriting, ConformanceParts.Operations, "gain in Single, Refuse", "on trying again without Recover(), the chip does not have the setting gain")]
    [InlineData(Flaw.LosesTheSign, ConformanceParts.Range, "the range of level in Single", "expected -10, got 65526")]
    [InlineData(Flaw.AssumesPowerOnGain, ConformanceParts.LeftOverStates, "restarting after 1 of 1 transfers of gain in Single", "with the default settings, in level")]
    [InlineData(Flaw.AssumesPowerOnOffset, ConformanceParts.LeftOverStates, "starting from an offset", "in level, expected ")]
    [InlineData(Flaw.ForgetsGainOnRecovery, ConformanceParts.Recovery, "Recover() in Running", "the chip does not have the setting gain")]
    [InlineData(Flaw.IgnoresFailedSwitch, ConformanceParts.ModeSwitches, "switch from Single to Running, Refuse", "the chip is not in mode Running")]
    [InlineData(Flaw.PollsForEver, ConformanceParts.ModeSwitches, "Unplug at transfer 1", "it never gives up")]
    [InlineData(Flaw.IgnoresFailedStartUp, ConformanceParts.StartUp, "start-up, Refuse at transfer 4", "in level, expected ")]
    public void EachFlawIsFoundAndNamed(Flaw flaw, ConformanceParts part, string where, string what)
    {
        ConformanceReport report = ConformanceSuite.Run(new GaugeSubject(flaw), part);

        Assert.False(report.Passed);
        Assert.Contains(report.GetFailures(), failure =>
            failure.StartsWith("GaugeSubject, ", StringComparison.Ordinal) && failure.Contains(where) && failure.Contains(what));
        Assert.Equal(report.ToString(), Assert.Throws<ConformanceException>(report.ThrowIfFailed).Message);
    }

    [Fact]
    public void BitsAreFlippedOnlyWhereThereIsAChecksum() =>
        ConformanceSuite.Run(new GaugeSubject(Flaw.SkipsChecksum, hasChecksum: false)).ThrowIfFailed();

    [Fact]
    public void ASilentResetIsCountedUnlessTheDriverClaimsToDetectIt()
    {
        ConformanceReport lenient = ConformanceSuite.Run(new GaugeSubject(Flaw.None), ConformanceParts.Operations);
        ConformanceReport strict = ConformanceSuite.Run(new GaugeSubject(Flaw.None, detectsReset: true), ConformanceParts.Operations);

        Assert.True(lenient.Passed && lenient.WrongAfterSilentReset > 0, lenient.ToString());
        Assert.NotEmpty(strict.GetFailures());
        Assert.All(strict.GetFailures(), failure => Assert.Contains("ResetChip", failure));
        Assert.Contains(strict.GetFailures(), failure => failure.Contains("ResetChip before gain in Running, then", StringComparison.Ordinal));
    }

    [Fact]
    public void AReadOnlyStreamIsCarried()
    {
        ConformanceSuite.Run(new BeaconSubject()).ThrowIfFailed();

        Assert.Contains("FlipBit in byte 1", ConformanceSuite.Run(new BeaconSubject(checks: false, queued: true)).ToString());
    }

    [Fact]
    public void AnOldSampleIsWrongUnlessTheReadingIsQueued() =>
        Assert.Contains("Stall", ConformanceSuite.Run(new BeaconSubject(checks: true, queued: false)).ToString());

    [Fact]
    public void AStrideThinsTheCases()
    {
        int all = ConformanceSuite.Run(new GaugeSubject(Flaw.None)).Faults;

        Assert.InRange(ConformanceSuite.Run(new GaugeSubject(Flaw.None), stride: 10).Faults, all / 15, all / 7);
    }

    [Fact]
    public void AMisspeltModeIsRefused() =>
        Assert.Contains("level must name declared modes", Assert.Throws<ArgumentException>(() => ConformanceSuite.Run(new GaugeSubject(Flaw.None, readingMode: "Runing"))).Message);

    [Fact]
    public void SubjectsWithAParameterlessConstructorAreFound() =>
        Assert.IsType<BeaconSubject>(Assert.Single(ConformanceSubject.FindAll(typeof(SuiteTests).Assembly)));

    [Fact]
    public void ASoakPassesASoundDriverAndRepeatsForASeed()
    {
        ConformanceReport report = new ConformanceSoak(new GaugeSubject(Flaw.None), seed: 7).Run(20_000);

        report.ThrowIfFailed();
        Assert.Equal(20_000, report.Cases);
        Assert.InRange(report.Faults, 200, 500);
        Assert.Equal(report.ToString(), new ConformanceSoak(new GaugeSubject(Flaw.None), seed: 7).Run(20_000).ToString());
    }

    [Theory]
    [InlineData(Flaw.SwallowsErrors)]
    [InlineData(Flaw.SkipsChecksum)]
    [InlineData(Flaw.ForgetsGainOnRecovery)]
    [InlineData(Flaw.IgnoresFailedSwitch)]
    public void ASoakFindsFlaws(Flaw flaw) =>
        Assert.Contains("of seed 1: in ", new ConformanceSoak(new GaugeSubject(flaw), faultRate: 0.05).Run(10_000).ToString());
}
