namespace DeviceFramework.Simulation;

/// <summary>A chip on a pulse line. Widths start with a pulse, and then take turns with the gaps between pulses.</summary>
public interface IPulseTarget : IChipModel
{
    /// <summary>A train or a trigger from the host, at the moment when it ends.</summary>
    void ReceivePulses(double[] microseconds);

    /// <summary>The host starts to measure, after its trigger if it sent one.</summary>
    /// <param name="delayMicroseconds">The time from now until the first pulse.</param>
    /// <returns>The widths that the chip sends, ending with a pulse; none if it stays silent.</returns>
    int[] AnswerPulses(out int delayMicroseconds);
}
