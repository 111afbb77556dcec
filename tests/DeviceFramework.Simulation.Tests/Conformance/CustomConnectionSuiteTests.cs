using DeviceFramework.Conformance;
using DeviceFramework.Portable;

namespace DeviceFramework.Simulation.Tests;

public sealed class CustomConnectionSuiteTests
{
    [Fact]
    public void TheSuiteInjectsFaultsIntoMembersOfAUsersOwn()
    {
        ConformanceReport report = ConformanceSuite.Run(new DimmerSubject(hidesFailures: false));

        report.ThrowIfFailed();
        Assert.True(report.Faults > 0);
    }

    [Fact]
    public void ItCatchesADriverThatHidesTheirFailures() => Assert.False(ConformanceSuite.Run(new DimmerSubject(hidesFailures: true)).Passed);

    private sealed class DimmerSubject : ConformanceSubject
    {
        private DimmerModel _chip;
        private SimulatedDimmerLink _link;

        public DimmerSubject(bool hidesFailures) => Reading("level", value => _chip.Level = (byte)Math.Round(value), () => ReadLevel(hidesFailures), 10, 200, 1);

        protected override void CreateModel() => _chip = new DimmerModel();

        protected override SimulatedConnection Connect() => new SimulatedDimmerLink(_chip);

        protected override IDisposable Open(SimulatedConnection connection) => _link = (SimulatedDimmerLink)connection;

        protected override void Recover()
        {
        }

        private int ReadLevel(bool hidesFailures)
        {
            try
            {
                return _link.GetLevel();
            }
            catch (ConnectionException) when (hidesFailures)
            {
                return 0;
            }
        }
    }
}
