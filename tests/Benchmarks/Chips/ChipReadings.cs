using BenchmarkDotNet.Attributes;

namespace DeviceFramework.Benchmarks;

/// <summary>One chip's reading by Iot.Device.Bindings and by us, each over a register file with the same contents.</summary>
public abstract class ChipReadings
{
    [GlobalSetup]
    public void StartAndCompare()
    {
        Start();
        Values peer = Bindings();
        foreach (Values ours in new[] { Connection(), BareDevice() })
        {
            // The bindings compute some values as float.
            if (!(Near(ours.A, peer.A) && Near(ours.B, peer.B) && Near(ours.C, peer.C)))
            {
                throw new InvalidOperationException($"{GetType().Name}: we read {ours}, and the bindings {peer}.");
            }
        }

        static bool Near(double ours, double peer) => Math.Abs(ours - peer) <= 1e-6 * Math.Abs(peer);
    }

    public abstract Values Bindings();

    /// <summary>Over the connection that we ship, which locks its bus.</summary>
    public abstract Values Connection();

    /// <summary>Straight on the library's device, as the bindings are.</summary>
    public abstract Values BareDevice();

    protected abstract void Start();

    /// <summary>Registers that are zero but for the runs given.</summary>
    protected static byte[] Registers(params (int Place, byte[] Bytes)[] runs)
    {
        byte[] registers = new byte[256];
        Array.ForEach(runs, run => run.Bytes.CopyTo(registers, run.Place));
        return registers;
    }

    public readonly record struct Values(double A, double B = 0, double C = 0);
}
