using System;
using DeviceFramework.Drivers;

namespace DeviceFramework.Device.Connections;

/// <summary>Uses each connection once, so that trimming keeps it. It is built, and never run.</summary>
internal static class Program
{
    public static void Main()
    {
        using var meter = new Meter(new TcpConnection("127.0.0.1", 502));
        using var udp = new UdpConnection("127.0.0.1", 5000);
        udp.Write([(byte)meter.ReadHoldingRegisters(1, 0, 1)[0]], 0, 1);

        using var pulses = new PulseConnection(4, 5);
        int[] widths = new int[1];
        pulses.MeasurePulses(10, widths, 0, 1, 40);
        pulses.SendPulses(widths, 0, 1);
        pulses.SendPulseBits([1], 0, 1, 400, 800, 1250);

        using var knob = AnalogPin.Open(0);
        using var lamp = PwmPin.Open(18);
        using var button = EdgePin.Input(19, debounceMilliseconds: 20);
        button.Fell += () => lamp.WritePwm(1000, knob.ReadVolts() / 3.3);
        Console.WriteLine(button.WaitFor(false, 1000).ToString());
    }
}

[Aggregate(typeof(TcpConnection), typeof(Modbus), Bus = "Tcp")]
internal sealed partial class Meter;
