namespace DeviceFramework.Drivers;

public sealed partial class Ina219
{
    /// <summary>The chip converts when asked.</summary>
    public sealed class TriggeredMode(Ina219 chip)
    {
        /// <summary>Stops converting on its own.</summary>
        public void Enter() => chip.SetMode(Triggered);

        /// <summary>Converts both voltages once, and waits for the results.</summary>
        public Reading Read()
        {
            // 8.3.1: writing a triggered mode starts a conversion, even if that mode is already set.
            chip._stale = true;
            chip._port.TriggerRegister(Configuration, Triggered);
            return chip.ReadResults();
        }
    }

    /// <summary>The chip converts the shunt and bus voltages in turn, on its own.</summary>
    public sealed class ContinuousMode(Ina219 chip)
    {
        /// <summary>Starts converting.</summary>
        public void Enter() => chip.SetMode(Continuous);

        /// <summary>Returns the latest results. After a change of settings, it first waits for ones that were made with them.</summary>
        public Reading Read() => chip.ReadResults();
    }

    /// <summary>The chip draws least, and takes no current from its inputs.</summary>
    public sealed class PowerDownMode(Ina219 chip)
    {
        /// <summary>Powers down.</summary>
        public void Enter() => chip.SetMode(PowerDown);
    }
}
