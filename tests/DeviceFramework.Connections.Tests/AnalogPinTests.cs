namespace DeviceFramework.Connections.Tests;

/// <summary>Over a folder laid out as an IIO device's.</summary>
public sealed class AnalogPinTests : IDisposable
{
    private readonly DirectoryInfo _device = Directory.CreateTempSubdirectory();

    public void Dispose() => _device.Delete(recursive: true);

    [Theory]
    [InlineData(2.0, "in_voltage1_raw=1000", "in_voltage_scale=2.000000000")]
    [InlineData(-0.125, "in_voltage1_raw=-1000", "in_voltage1_scale=0.125", "in_voltage_scale=2")]
    [InlineData(0.25, "in_voltage1_raw=1000", "in_voltage_offset=-500", "in_voltage_scale=0.5", "in_voltage0_offset=7")]
    [InlineData(1.8, "in_voltage1_input=1800", "in_voltage1_raw=5", "in_voltage_scale=2")]
    public void CountsBecomeVoltsByTheDriversOwnScale(double volts, params string[] files)
    {
        Put(files);
        using var pin = AnalogPin.Open(_device.FullName, 1);
        Assert.Equal(volts, pin.ReadVolts(), 9);
    }

    [Fact]
    public void WhatIsMissingOrSpoiltIsNamed()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => AnalogPin.Open(0, -1));
        Check.Fails(ConnectionErrorKind.Disconnected, () => AnalogPin.Open(_device.FullName, 1), "in_voltage1_raw");
        Put("in_voltage1_raw=many");
        Check.Fails(ConnectionErrorKind.Other, () => AnalogPin.Open(_device.FullName, 1), "no scale");

        Put("in_voltage_scale=1");
        var pin = AnalogPin.Open(_device.FullName, 1);
        Check.Fails(ConnectionErrorKind.Other, () => pin.ReadVolts(), "ADC channel 1", "in_voltage1_raw does not hold a number");
        File.Delete(Path.Combine(_device.FullName, "in_voltage1_raw"));
        Check.Fails(ConnectionErrorKind.Disconnected, () => pin.ReadVolts(), "gone");
        pin.Dispose();
        Assert.Throws<ObjectDisposedException>(() => pin.ReadVolts());
    }

    private void Put(params string[] files)
    {
        foreach (string[] file in files.Select(file => file.Split('=')))
        {
            File.WriteAllText(Path.Combine(_device.FullName, file[0]), file[1] + "\n");
        }
    }
}
