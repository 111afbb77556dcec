using DeviceFramework.Captures;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

/// <summary>Plays the host's side of a real I2C capture to a model, at the captured times.</summary>
internal static class I2cReplay
{
    /// <summary>Asserts that the model acknowledges, refuses and answers just as the real chip did.</summary>
    /// <returns>How many bytes were compared, and how many transfers were refused.</returns>
    public static (int BytesRead, int Refusals) AssertReproduced(string file, II2cTarget model)
    {
        using var capture = Capture.Open(ThirdPartyCaptures.PathOf(file));
        var connection = new SimulatedI2cConnection(model);
        (int bytesRead, int refusals) = (0, 0);
        foreach (I2cTransfer transfer in capture.ReadTransfers().OfType<I2cTransfer>())
        {
            model.Clock.AdvanceTo((long)transfer.Microseconds);
            connection.Address = transfer.Address;
            byte[] data = transfer.IsRead ? new byte[transfer.Data.Length] : transfer.Data;

            bool acknowledged = transfer.IsRead ? connection.TryRead(data, 0, data.Length) : connection.TryWrite(data, 0, data.Length);

            Assert.Equal((transfer.Line, transfer.IsAcknowledged, Hex.Text(transfer.Data)), (transfer.Line, acknowledged, Hex.Text(data)));
            bytesRead += transfer.IsRead ? data.Length : 0;
            refusals += acknowledged ? 0 : 1;
        }

        return (bytesRead, refusals);
    }
}
