namespace DeviceFramework.Captures;

/// <summary>Feeds the driver of a chip with registers, from an I2C or SPI trace or from i2cdump tables.</summary>
public sealed class RegisterFeed : CaptureFeed
{
    private readonly RegisterMap _map;
    private readonly RegisterCursor _cursor;
    private readonly I2cFilter _filter;
    private readonly Role[] _roles;
    private readonly byte?[] _values;

    // What the capture showed after the current measurement, and so holds for the next.
    private readonly Dictionary<int, byte> _later = [];
    private Access? _held;
    private bool _hasMeasurement;
    private bool _hasAccess;
    private string? _otherKind;

    /// <summary>Reads nothing yet.</summary>
    public RegisterFeed(Capture capture, RegisterMap map)
        : base(capture)
    {
        ArgumentNullException.ThrowIfNull(map);
        ArgumentOutOfRangeException.ThrowIfLessThan(map.RegisterBytes, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(map.RegisterBytes, 2);
        (_map, _cursor, _filter) = (map, new RegisterCursor(map), new I2cFilter(capture, map.I2cAddresses));
        _values = new byte?[256 * map.RegisterBytes];
        _roles = new Role[_values.Length];
        foreach ((Role role, IReadOnlyList<int> addresses) in new[] { (Role.Setting, map.Settings), (Role.Status, map.Status), (Role.Constant, map.Constants), (Role.Measurement, map.Measurement) })
        {
            foreach (int address in addresses)
            {
                _roles.AsSpan(address * map.RegisterBytes, map.RegisterBytes).Fill(role);
            }
        }
    }

    private enum Role { None, Setting, Status, Constant, Measurement }

    /// <summary>Whether the last move brought other constants than the measurement before had, so that the driver must read them again.</summary>
    public bool ConstantsChanged { get; private set; }

    /// <summary>Whether the capture has all of these for the current measurement. A value that the driver works out from others is not a reading.</summary>
    public bool Has(params IEnumerable<int> addresses) => addresses.All(address => ValueOf(address) != null);

    /// <summary>A register of the map as it stood at the current measurement, or null if the capture lacks it.</summary>
    public int? ValueOf(int address)
    {
        Start();
        int slot = address * _map.RegisterBytes;
        return _map.RegisterBytes == 1 ? _values[slot] : (_values[slot] << 8) | _values[slot + 1];
    }

    /// <summary>The connection for the driver, whichever bus the capture was made on.</summary>
    /// <param name="model">A simulated connection to the chip's model.</param>
    public II2cConnection Over(II2cConnection model) => new FedI2cConnection(model, new Overlay(this, isSpi: false));

    /// <inheritdoc cref="Over(II2cConnection)"/>
    public ISpiConnection Over(ISpiConnection model) => _map.SpiRegister != null
        ? new FedSpiConnection(model, new Overlay(this, isSpi: true))
        : throw new InvalidOperationException($"The register map has no {nameof(RegisterMap.SpiRegister)}.");

    private protected override bool Advance()
    {
        bool isFirst = !_hasMeasurement;
        (_hasMeasurement, ConstantsChanged) = (false, false);
        for (int slot = 0; slot < _values.Length; slot++)
        {
            _values[slot] = _roles[slot] == Role.Measurement ? null : _values[slot];
        }

        foreach ((int slot, byte value) in _later)
        {
            Set(slot, value);
        }

        _later.Clear();
        while ((_held ??= NextAccess()) is { } access && !(_hasMeasurement && StartsAnother(access)))
        {
            _held = null;
            Apply(access);
        }

        ConstantsChanged &= !isFirst;
        return _hasMeasurement;
    }

    private protected override string WhyNone() =>
        _hasAccess ? $"it has none of the measurement registers, 0x{_map.Measurement.Min():X2} to 0x{_map.Measurement.Max():X2}. Is it another chip's?"
        : _filter.WhyNone() ?? $"it has {_otherKind ?? "no traffic"}, but this chip needs a sigrok trace of I2C{(_map.SpiRegister == null ? "" : " or SPI")}, or an i2cdump table.";

    private bool StartsAnother(Access access) => access.IsDump || access.Bytes.Any(next => access.IsRead
        ? _roles[next.Slot] == Role.Measurement && _values[next.Slot] != null
        : _roles[next.Slot] == Role.Setting && _values[next.Slot] != next.Value);

    private void Apply(Access access)
    {
        bool isAfterMeasurement = _hasMeasurement;
        foreach ((int slot, byte value) in access.Bytes)
        {
            Role role = _roles[slot];
            if (role == Role.None || (!access.IsRead && role is (Role.Constant or Role.Measurement)))
            {
                continue;
            }

            if (role == Role.Measurement)
            {
                Line = _hasMeasurement ? Line : access.Line;
                _hasMeasurement = true;
                _values[slot] ??= value;
            }
            else if (isAfterMeasurement && (!access.IsRead || _values[slot] != null || _later.ContainsKey(slot)))
            {
                _later[slot] = value;
            }
            else
            {
                Set(slot, value);
            }
        }
    }

    private void Set(int slot, byte value)
    {
        ConstantsChanged |= _roles[slot] == Role.Constant && _values[slot] != value;
        _values[slot] = value;
    }

    private Access? NextAccess()
    {
        while (NextTransfer() is { } transfer)
        {
            Access? access = transfer switch
            {
                I2cTransfer i2c when _filter.Accepts(i2c) => new Access(i2c.IsRead, i2c.IsRead ? _cursor.Read(i2c.Data) : _cursor.Write(i2c.Data, isSpi: false), i2c.Line),
                SpiTransfer spi when _map.SpiRegister != null => AccessOf(spi),
                RegisterDump dump => AccessOf(dump),
                _ => null,
            };
            if (access != null)
            {
                _hasAccess = true;
                return access;
            }

            _otherKind = KindOf(transfer);
            if (Capture.Format is CaptureFormat.Raw or CaptureFormat.Hex)
            {
                // Only more plain bytes can follow, however long the file is.
                break;
            }
        }

        return null;
    }

    private Access AccessOf(SpiTransfer spi)
    {
        if (spi.Mosi.Length == 0 || (_cursor.IsSpiRead(spi.Mosi[0]) && spi.Miso.Length == 0))
        {
            throw Capture.Error(spi.Line, $"the transfer has no {(spi.Mosi.Length == 0 ? "MOSI" : "MISO")} bytes. Decode both wires.");
        }

        if (!_cursor.IsSpiRead(spi.Mosi[0]))
        {
            return new Access(IsRead: false, _cursor.Write(spi.Mosi, isSpi: true), spi.Line);
        }

        _cursor.Write(spi.Mosi.AsSpan(0, 1), isSpi: true);
        return new Access(IsRead: true, _cursor.Read(spi.Miso.AsSpan(1)), spi.Line);
    }

    private Access AccessOf(RegisterDump dump)
    {
        if (_map.RegisterBytes == 2 && !dump.HasWords)
        {
            throw Capture.Error(dump.Line, "the table has bytes, but this chip's registers are 16 bits wide. Dump it in word mode: i2cdump -y BUS ADDRESS w.");
        }

        IEnumerable<RegisterByte> bytes =
            from address in Enumerable.Range(0, dump.Cells.Count)
            where dump.Cells[address] != null
            from index in Enumerable.Range(0, _map.RegisterBytes)
            select new RegisterByte((address * _map.RegisterBytes) + index, (byte)(dump.Cells[address]!.Value >> (8 * index)));
        return new Access(IsRead: true, [.. bytes], dump.Line, IsDump: true);
    }

    private sealed record Access(bool IsRead, List<RegisterByte> Bytes, long Line, bool IsDump = false);

    private sealed class Overlay(RegisterFeed feed, bool isSpi) : IOverlay
    {
        private readonly RegisterCursor _cursor = new(feed._map);

        public void Wrote(ReadOnlySpan<byte> data) => _cursor.Write(data, isSpi);

        public void Replace(Span<byte> answer)
        {
            feed.Start();
            for (int i = 0; i < answer.Length; i++)
            {
                int slot = _cursor.SlotOf(i);
                if (slot == RegisterCursor.Nowhere || feed._roles[slot] is Role.None or Role.Setting)
                {
                    continue;
                }

                if (feed._roles[slot] == Role.Measurement)
                {
                    feed.RequireMeasurement();
                }

                int width = feed._map.RegisterBytes;
                int modelBits = feed._map.ReadyBits.GetValueOrDefault(slot / width) >> (8 * (width - 1 - (slot % width)));
                answer[i] = (byte)(((feed._values[slot] ?? answer[i]) & ~modelBits) | (answer[i] & modelBits));
            }
        }
    }
}
