using System.Device.Adc;

namespace DeviceFramework.NanoConnections;

/// <summary>The board's 12-bit converter.</summary>
public sealed class NativeAdc(BoardDouble board) : INativeAdc
{
    private const int FirstOfSecondConverter = 10;

    public int MaxValue => 4095;

    /// <summary>What each channel reads.</summary>
    public int[] Counts { get; } = new int[20];

    public bool IsWifiOn { get; set; }

    public void Open(int channel)
    {
        if (channel < 0 && !board.IsEsp32)
        {
            board.Harm("The firmware read before its table of channels.");
        }

        if (channel < 0 || channel >= Counts.Length)
        {
            throw new ArgumentException("There is no such channel.");
        }
    }

    public int Read(int channel) =>
        board.IsEsp32 && IsWifiOn && channel >= FirstOfSecondConverter ? throw new InvalidOperationException("CLR_E_PIN_UNAVAILABLE") : Counts[channel];
}
