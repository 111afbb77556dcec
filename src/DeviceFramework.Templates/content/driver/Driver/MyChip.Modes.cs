namespace MyNamespace;

// A nested class named …Mode is a mode. The aggregate gets EnterOneShot() and EnterContinuous(), and guards their operations.
public sealed partial class MyChip
{
    /// <summary>The chip sleeps between readings.</summary>
    public sealed class OneShotMode(MyChip chip)
    {
        /// <summary>Stops converting.</summary>
        public void Enter() => chip._port.UpdateRegister(Control, Continuous, 0);

        /// <summary>Converts once and waits for the result.</summary>
        public double ReadCelsius()
        {
            chip._port.TriggerRegister(Control, Start);
            chip.WaitForConversion();
            return chip.ReadResult();
        }
    }

    /// <summary>The chip converts on its own.</summary>
    public sealed class ContinuousMode(MyChip chip)
    {
        /// <summary>Starts converting, and waits so that the first reading is not a stale one.</summary>
        public void Enter()
        {
            chip._port.UpdateRegister(Control, Continuous, Continuous);
            chip.WaitForConversion();
        }

        /// <summary>Returns the latest result without waiting.</summary>
        public double ReadCelsius() => chip.ReadResult();
    }
}
