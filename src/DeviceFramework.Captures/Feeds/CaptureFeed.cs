namespace DeviceFramework.Captures;

/// <summary>
/// Gives a driver the measurements of a capture that some other driver made. A model of the chip answers the driver's
/// set-up traffic; whenever it answers with a measurement, the capture's current one takes its place.
/// </summary>
public abstract class CaptureFeed
{
    private IEnumerator<CapturedTransfer>? _transfers;
    private bool _isStarted;
    private bool _isFirstWaiting;
    private bool _isUsedUp;

    private protected CaptureFeed(Capture capture)
    {
        ArgumentNullException.ThrowIfNull(capture);
        Capture = capture;
    }

    /// <summary>The file and line of the current measurement, for messages.</summary>
    public string Place => Capture.Place(Line);

    private protected Capture Capture { get; }

    private protected long Line { get; set; }

    /// <summary>Moves to the next measurement, which the driver then gets however often it reads.</summary>
    /// <returns>False when the capture is used up.</returns>
    /// <exception cref="CaptureException">The capture is unreadable, or holds no measurement at all; the message says why.</exception>
    public bool Next()
    {
        Start();
        if (_isFirstWaiting)
        {
            _isFirstWaiting = false;
        }
        else if (!_isUsedUp)
        {
            // It stays used up if Advance throws.
            _isUsedUp = true;
            _isUsedUp = !Advance();
        }

        return !_isUsedUp;
    }

    /// <summary>Reads as far as the first measurement, since a driver asks for calibration before anyone calls <see cref="Next"/>.</summary>
    private protected void Start()
    {
        if (_isStarted)
        {
            return;
        }

        _isStarted = _isUsedUp = true;
        if (!Advance())
        {
            throw Capture.Error(0, $"the capture holds no reading: {WhyNone()}");
        }

        (_isUsedUp, _isFirstWaiting) = (false, true);
    }

    private protected void RequireMeasurement()
    {
        if (_isUsedUp)
        {
            throw Capture.Error(0, "the capture is used up.");
        }
    }

    private protected CapturedTransfer? NextTransfer()
    {
        _transfers ??= Capture.ReadTransfers().GetEnumerator();
        return _transfers.MoveNext() ? _transfers.Current : null;
    }

    private protected abstract bool Advance();

    private protected abstract string WhyNone();

    private protected static string KindOf(CapturedTransfer transfer) => transfer switch
    {
        I2cTransfer => "I2C traffic",
        SpiTransfer => "SPI traffic",
        RegisterDump => "an i2cdump table",
        _ => "plain bytes",
    };
}
