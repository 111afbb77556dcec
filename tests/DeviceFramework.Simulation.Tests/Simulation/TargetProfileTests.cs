namespace DeviceFramework.Simulation.Tests;

/// <summary>The figures are those that the real connections report on each target.</summary>
public sealed class TargetProfileTests
{
    [Theory]
    [InlineData(TargetProfile.None, 400_000, int.MaxValue)]
    [InlineData(TargetProfile.Stm32, 400_000, 132)]
    [InlineData(TargetProfile.Stm32, 100_000, 28)]
    [InlineData(TargetProfile.Esp32, 100_000, 8192)]
    [InlineData(TargetProfile.Linux, 100_000, 8192)]
    public void I2cReportsTheTargetsLimit(TargetProfile profile, int hertz, int expected)
    {
        using var connection = new SimulatedI2cConnection(new SimulatedI2cBus { Hertz = hertz }, 0x50) { Profile = profile };

        Assert.Equal(expected, connection.MaxTransferBytes);
    }

    [Theory]
    [InlineData(TargetProfile.Stm32, 255)]
    [InlineData(TargetProfile.Linux, 8192)]
    public void I2cRefusesOnlyWhatTheTargetCannotStart(TargetProfile profile, int longest)
    {
        using var connection = new SimulatedI2cConnection(new SimulatedI2cBus(), 0x50) { Profile = profile };
        byte[] buffer = new byte[longest + 1];

        Assert.False(Assert.Throws<ConnectionException>(() => connection.TryRead(buffer, 0, longest + 1)).MayHaveLanded);
        Assert.Equal(0, connection.Transfers);

        // It reaches the bus, which is empty.
        Assert.False(connection.TryRead(buffer, 0, longest));
        Assert.Equal(1, connection.Transfers);
    }
}
