using System;
using static DeviceFramework.Drivers.Mcp23017.Traits;

namespace DeviceFramework.Drivers;

public sealed partial class Mcp23017
{
    private const int InterruptPollMilliseconds = 5;

    /// <summary>Sets what makes an input raise an interrupt. The default is <see cref="Trigger.None"/>.</summary>
    public void SetInterrupt(int pin, Trigger trigger)
    {
        if (trigger is < Trigger.None or > Trigger.High)
        {
            throw new ArgumentOutOfRangeException(nameof(trigger), "MCP23017: there is no such trigger.");
        }

        // Off first, so that no half-made setting raises one.
        SetBit(InterruptEnable, Checked(pin), false);
        if (trigger != Trigger.None)
        {
            // 3.6.3: a level triggers when it differs from DEFVAL.
            SetBit(DefaultValue, pin, trigger == Trigger.Low);
            SetBit(InterruptControl, pin, trigger != Trigger.Change);
            SetBit(InterruptEnable, pin, true);
        }
    }

    /// <summary>Sets how INTA and INTB are driven. The default is active low, and mirrored.</summary>
    /// <param name="output">Their levels.</param>
    /// <param name="mirrored">Whether each signals both ports, or only its own.</param>
    public void SetInterruptOutput(InterruptOutput output, bool mirrored = true)
    {
        int bits = output switch
        {
            InterruptOutput.ActiveLow => 0,
            InterruptOutput.ActiveHigh => Fields.Configuration.ActiveHigh,
            InterruptOutput.OpenDrain => Fields.Configuration.OpenDrain,
            _ => throw new ArgumentOutOfRangeException(nameof(output), "MCP23017: there is no such interrupt output."),
        };
        _port.UpdateRegister(Configuration, OutputBits, mirrored ? bits | Fields.Configuration.Mirror : bits);
    }

    /// <summary>Takes the pending interrupts, and so clears them.</summary>
    public Interrupts ReadInterrupts()
    {
        // Reading a capture clears its port, so one with no flag is left alone: an interrupt may have come since.
        int pins = ReadPair(InterruptFlags);
        int levels = pins == 0 ? 0
            : pins <= 0xFF ? _port.ReadRegister(InterruptCapture)
            : (pins & 0xFF) == 0 ? _port.ReadRegister(InterruptCapture + 1) << 8
            : ReadPair(InterruptCapture);
        return new Interrupts(pins, levels);
    }

    /// <summary>Waits for an interrupt and takes it. If the time runs out first, <see cref="Interrupts.Pins"/> is 0.</summary>
    public Interrupts WaitForInterrupts(int timeoutMilliseconds)
    {
        if (timeoutMilliseconds < 0)
        {
            throw new ArgumentOutOfRangeException(nameof(timeoutMilliseconds), "MCP23017: a time-out cannot be negative.");
        }

        int configuration = _port.ReadRegister(Configuration);
        long start = 0;
        for (int waited = 0; ;)
        {
            waited = Elapsed(waited, ref start);
            int left = waited < timeoutMilliseconds ? timeoutMilliseconds - waited : 0;
            int step = left < InterruptPollMilliseconds ? left : InterruptPollMilliseconds;

            // One pin speaks for both ports only when mirrored. It may also be a shared line that another chip holds.
            bool hasPin = _interruptPin is not null && (configuration & Fields.Configuration.Mirror) != 0;
            bool shouldLook = true;
            if (hasPin && !Idle(_interruptPin, (configuration & Fields.Configuration.ActiveHigh) != 0, step, out shouldLook))
            {
                break;
            }

            if (shouldLook)
            {
                Interrupts interrupts = ReadInterrupts();
                if (interrupts.Pins != 0)
                {
                    return interrupts;
                }

                if (!Idle(null, false, step, out _))
                {
                    break;
                }
            }

            if (left == 0)
            {
                break;
            }

            waited += step;
            if (_port is IOptionalIdle)
            {
                // Another thread may have changed how the pin is driven.
                configuration = _port.ReadRegister(Configuration);
            }
        }

        return new Interrupts(0, 0);
    }
}
