using System;

namespace DeviceFramework;

/// <summary>A chip with numbered analog inputs. List it on a converter's aggregate, whose forwarded member then satisfies it.</summary>
public interface IAnalogConverter
{
    /// <summary>Measures an input against ground.</summary>
    double ReadVolts(int channel);
}

/// <summary>One input of a converter, for use wherever an analog pin fits.</summary>
/// <remarks>If several threads use one converter's inputs, give its aggregate the Locking policy.</remarks>
/// <param name="converter">The converter, which stays the app's to dispose.</param>
/// <param name="channel">The converter's number for the input.</param>
public sealed class ConverterPin(IAnalogConverter converter, int channel) : IAnalogPin
{
    private readonly IAnalogConverter _converter = converter ?? throw new ArgumentNullException(nameof(converter));
    private readonly int _channel = channel >= 0 ? channel : throw new ArgumentOutOfRangeException(nameof(channel), "A channel's number is not negative.");

    /// <inheritdoc/>
    public double ReadVolts() => _converter.ReadVolts(_channel);

    /// <summary>The input's number, as error messages give it.</summary>
    public override string ToString() => "converter input " + _channel;
}
