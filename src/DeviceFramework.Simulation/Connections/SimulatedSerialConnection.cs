namespace DeviceFramework.Simulation;

/// <summary>A simulated serial line. At another baud rate than the chip's, all bytes are garbled both ways.</summary>
public sealed class SimulatedSerialConnection : SimulatedStreamConnection, ISerialConnection
{
    private const int BoardBufferBytes = 1024;

    /// <summary>Connects to a model.</summary>
    /// <param name="model">The chip.</param>
    /// <param name="baudRate">By default the driver's own, as with a real connection; failing that, the model's.</param>
    public SimulatedSerialConnection(ISerialTarget model, int baudRate = -1)
        : base(model) => UseDefaults(baudRate);

    /// <summary>Makes a line with no chip on it: it is silent until it is fed, and what is written goes only to the log.</summary>
    public SimulatedSerialConnection(VirtualClock? clock = null, int baudRate = -1)
        : base(clock) => UseDefaults(baudRate);

    /// <summary>The host's baud rate; -1 until the app or a driver gives one.</summary>
    public int BaudRate { get; private set; } = -1;

    private protected override bool IsGarbled => BaudRate != -1 && BaudRate != Input.BaudRate;

    /// <inheritdoc/>
    public void UseDefaults(int baudRate = 9600)
    {
        if (BaudRate == -1 && baudRate != -1)
        {
            SerialOutput.MicrosecondsPerByte(baudRate);
            BaudRate = baudRate;
            if (Model == null)
            {
                Input.BaudRate = baudRate;
            }
        }
    }

    /// <summary>The bus, as errors name it.</summary>
    public override string ToString() => "Simulated serial port";

    private protected override void ProfileChanged() =>
        Input.HostBufferBytes = Profile is TargetProfile.Esp32 or TargetProfile.Stm32 ? BoardBufferBytes : SerialOutput.DefaultHostBufferBytes;
}
