namespace DeviceFramework.Drivers;

public sealed partial class Pms5003
{
    /// <summary>The sensor sends a frame every 0.2 to 2.3 s, unasked.</summary>
    public sealed class ActiveMode(Pms5003 sensor)
    {
        /// <summary>Wakes the sensor and lets it send. The first frame is the proof, so nothing is waited for.</summary>
        public void Enter()
        {
            sensor.Wake();

            // At start-up whatever has arrived is new; later it is left over from another mode, or from before a fault.
            if (sensor._started)
            {
                sensor._port.DiscardInput();
            }

            sensor._started = true;
            sensor.Send(GoActive);
        }

        /// <summary>Returns the oldest frame not yet read, waiting for one if need be. Call it in a loop to get them all.</summary>
        /// <exception cref="System.TimeoutException">No frame with a right checksum comes in 5 s.</exception>
        public Reading Read() => sensor.Receive();

        /// <summary>Drops the frames that have piled up, and waits for a new one.</summary>
        /// <exception cref="System.TimeoutException">No frame with a right checksum comes in 5 s.</exception>
        public Reading ReadFresh()
        {
            sensor._port.DiscardInput();
            return sensor.Receive();
        }
    }

    /// <summary>The fan runs, and the sensor sends only when asked.</summary>
    public sealed class PassiveMode(Pms5003 sensor)
    {
        /// <summary>Wakes the sensor and stops it sending.</summary>
        /// <exception cref="System.TimeoutException">The sensor does not acknowledge.</exception>
        public void Enter()
        {
            sensor.Wake();
            sensor.SendAndConfirm(GoPassive);
        }

        /// <summary>Asks for the present values.</summary>
        /// <exception cref="System.TimeoutException">No frame with a right checksum comes in 5 s.</exception>
        public Reading Read()
        {
            // A late reply to a reading that failed must not pass for this one's.
            if (sensor._mayOweReply)
            {
                sensor._port.Wait(CommandGapMilliseconds);
            }

            sensor._mayOweReply = true;
            sensor._port.DiscardInput();
            sensor.Send(RequestMeasurement);
            Reading reading = sensor.Receive();
            sensor._mayOweReply = false;
            return reading;
        }
    }

    /// <summary>The fan and the laser are off. After waking, values take 30 s to settle.</summary>
    public sealed class SleepMode(Pms5003 sensor)
    {
        /// <summary>Puts the sensor to sleep.</summary>
        /// <exception cref="System.TimeoutException">The sensor does not acknowledge.</exception>
        public void Enter()
        {
            // One that is asleep already would not acknowledge.
            sensor.Wake();
            sensor._awake = false;
            sensor.SendAndConfirm(GoToSleep);
        }
    }
}
