using System;
using DeviceFramework.Drivers;
#if I2C
using Bus = DeviceFramework.I2cConnection;
#else
using Bus = DeviceFramework.Benchmarks.MemoryBus;
#endif

// One line a workload reads better than six, and a board has no generics to share the loop with.
#pragma warning disable IDE0011

namespace DeviceFramework.Benchmarks;

/// <summary>A BME280 reading in normal mode: by hand, composed, and with each policy.</summary>
internal static partial class Barometers
{
    public static Workload[] Workloads()
    {
        var power = new PowerPin(new NoPin()) { StayOn = true };
        var plain = new Plain(Connect());
        var locked = new Locked(Connect());
        var retrying = new Retrying(Connect());
        var recovering = new Recovering(Connect());
        var powered = new Powered(Connect(), power);
        var counted = new Counted(Connect());
        var traced = new Traced(Connect(), new Tracing(_ => { }));
        plain.EnterNormal();
        locked.EnterNormal();
        retrying.EnterNormal();
        recovering.EnterNormal();
        powered.EnterNormal();
        counted.EnterNormal();
        traced.EnterNormal();
        var flat = new FlatBme280();
        CheckAgree(plain, flat);
        return
        [
            new("Flat, by hand", runs => { while (runs-- > 0) flat.Read(); }),
            new("No policy", runs => { while (runs-- > 0) plain.Read(); }),
            new("Locking", runs => { while (runs-- > 0) locked.Read(); }),
            new("Retry", runs => { while (runs-- > 0) retrying.Read(); }),
            new("AutoRecovery", runs => { while (runs-- > 0) recovering.Read(); }),
            new("PowerPin", runs => { while (runs-- > 0) powered.Read(); }),
            new("Counters", runs => { while (runs-- > 0) counted.Read(); }),
            new("Tracing", runs => { while (runs-- > 0) traced.Read(); }, runs: 200),
        ];
    }

#if I2C
    private static Bus Connect() => new(bus: 1);
#else
    private static Bus Connect() => new();
#endif

    // A real chip may finish a conversion between the two readings, though not every time.
    private static void CheckAgree(Plain plain, FlatBme280 flat)
    {
        for (int attempt = 0; attempt < 20; attempt++)
        {
            Bme280.Reading ours = plain.Read(), theirs = flat.Read();
            if (Near(ours.Celsius, theirs.Celsius) && Near(ours.Pascals, theirs.Pascals) && Near(ours.HumidityPercent, theirs.HumidityPercent))
            {
                return;
            }
        }

        throw new InvalidOperationException("The driver and the flat baseline give different values.");
    }

    private static bool Near(double a, double b) => a - b < 1e-6 && b - a < 1e-6;

    [Aggregate(typeof(Bus), typeof(Bme280))]
    private sealed partial class Plain;

    [Aggregate(typeof(Bus), typeof(Bme280), typeof(Locking))]
    private sealed partial class Locked;

    [Aggregate(typeof(Bus), typeof(Bme280), typeof(Retry))]
    private sealed partial class Retrying;

    [Aggregate(typeof(Bus), typeof(Bme280), typeof(AutoRecovery))]
    private sealed partial class Recovering;

    [Aggregate(typeof(Bus), typeof(Bme280), typeof(PowerPin))]
    private sealed partial class Powered;

    [Aggregate(typeof(Bus), typeof(Bme280), typeof(Counters))]
    private sealed partial class Counted;

    [Aggregate(typeof(Bus), typeof(Bme280), typeof(Tracing))]
    private sealed partial class Traced;

    private sealed class NoPin : IOutputPin
    {
        public void Write(bool high)
        {
        }
    }
}
