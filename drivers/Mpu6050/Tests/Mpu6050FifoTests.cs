using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

public sealed partial class Mpu6050FifoTests : IDisposable
{
    private readonly Mpu6050Model _chip = new();
    private readonly Mpu6050.Reading[] _readings = new Mpu6050.Reading[100];
    private readonly SimulatedI2cConnection _bus;
    private readonly RetryingImu _imu;
    private readonly RetryingImu.FifoView _fifo;

    public Mpu6050FifoTests()
    {
        _bus = new SimulatedI2cConnection(_chip);
        _bus.Bus.Hertz = 0;
        _imu = new RetryingImu(_bus);
        _fifo = _imu.EnterFifo();
    }

    public void Dispose() => _imu.Dispose();

    [Fact]
    public void AFullQueueComesOutWholeAndInOrder()
    {
        Sample(73);

        Assert.Equal(0, _fifo.Read().AccelerationXG);
        Assert.Equal(2, _fifo.ReadFifo(new Mpu6050.Reading[2]));
        Assert.Equal(70, _fifo.ReadFifo(_readings));
        Assert.Equal(Enumerable.Range(3, 70).Select(i => (i / 64.0, 1.0)), _readings.Take(70).Select(r => (r.AccelerationXG, r.AccelerationZG)));
        Assert.Equal(0, _fifo.ReadFifo(_readings));
    }

    [Fact]
    public void AnOverflowIsReportedOnceAndReadingGoesOn()
    {
        Sample(74);

        Assert.Throws<Mpu6050.FifoOverflowException>(() => _fifo.ReadFifo(_readings));
        AssertInStep();
    }

    [Fact]
    public void AnOverflowBetweenTheCountAndTheBurstIsCaught()
    {
        Sample(73);
        _bus.Bus.Hertz = 4000;

        Assert.Throws<Mpu6050.FifoOverflowException>(() => _fifo.ReadFifo(new Mpu6050.Reading[1]));
    }

    [Fact]
    public void ABurstThatIsCutIsNotRetriedAndDoesNotShiftLaterSamples()
    {
        Sample(10);
        _bus.ResetCounters();
        _bus.Faults.Inject(Fault.CutFrame, afterTransfers: 1, position: 6);

        Assert.Throws<ConnectionException>(() => _fifo.ReadFifo(_readings));
        Assert.Equal(2, _bus.Transfers);
        Assert.Equal(0, _fifo.ReadFifo(_readings));
        AssertInStep();
    }

    [Fact]
    public void AChangeOfRangeDropsSamplesOfTheOldOne()
    {
        Sample(10);

        _imu.SetAccelerometerRange(Mpu6050.AccelerometerRange.G16);

        AssertInStep();
    }

    [Fact]
    public void AChipThatWasResetIsNotJustAnEmptyQueue()
    {
        _chip.PowerCycle();

        Assert.Contains("Recover()", Assert.Throws<IOException>(() => _fifo.ReadFifo(_readings)).Message);
        _imu.Recover();
        AssertInStep();
    }

    [Fact]
    public void RefusesNoArray() => Assert.Throws<ArgumentNullException>(() => _fifo.ReadFifo(null));

    private void Sample(int count)
    {
        for (int i = 0; i < count; i++)
        {
            _chip.SetAcceleration(i / 64.0, 0, 1);
            _bus.Wait(10);
        }
    }

    private void AssertInStep()
    {
        Sample(2);
        Assert.Equal(2, _fifo.ReadFifo(_readings));
        Assert.Equal((1 / 64.0, 1.0), (_readings[1].AccelerationXG, _readings[1].AccelerationZG));
    }

    [Aggregate(typeof(II2cConnection), typeof(Mpu6050), typeof(Retry))]
    private sealed partial class RetryingImu;
}
