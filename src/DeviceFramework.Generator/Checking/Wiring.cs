using DeviceFramework.Generator.Reading;

namespace DeviceFramework.Generator.Checking;

/// <summary>Decides what serves each member of the ports, and checks that the connection has what that takes.</summary>
internal sealed class Wiring
{
    private readonly TypeFacts _logic;
    private readonly HashSet<Shape> _registerMembers = [];
    private readonly List<Member> _forwarded = [];

    public Wiring(AggregateFacts facts, ConnectionLink connection, DeviceTraits traits, ModeMachine modes, OptionalPorts optional)
    {
        Optional = optional;
        _logic = facts.Device.Logic;
        Connection = connection;
        Dialect = traits.Dialect is null ? null : new DialectLink(traits.Dialect, optional.OfDialect);
        Port = OptionalPorts.Join(Ports.Of(_logic)!, optional.OfLogic);
        Defaults = connection.UseDefaults is null ? null : traits.Defaults(connection);
        ModeMembers = modes.All.Count == 0 ? [] : [.. modes.All.SelectMany(mode => new[] { mode.Enter, mode.Visit }), Shape.ResumeMode];

        // A dialect that reads messages itself is fed by the connection; one that only has Read feeds the logic's.
        bool dialectReadsMessages = Dialect?.Port.Members.Any(member => Shape.Of(member, Shape.MessageMembers) is not null) == true;
        MessageSource = dialectReadsMessages ? connection : FirstWith(Shape.Read, Shape.TimedRead);
        RegisterReader = FirstWith(Shape.ReadRegister, Shape.ReadRegisters, Shape.WriteRead);
        RegisterWriter = FirstWith(Shape.WriteRegister, Shape.WriteRegisters, Shape.Write);

        if (Dialect is not null)
        {
            WireDialect(Dialect.Port, facts.Device);
        }

        WireLogic(facts.Device);
        bool touchesRegisters = _registerMembers.Any(shape => shape != Shape.ForgetRegisters);
        Cached = !touchesRegisters ? [] :
        [
            .. modes.All.SelectMany(mode => mode.Cached.Select(register => (register, (Mode?)mode))),
            .. traits.Registers(TraitRules.Cached).Select(register => (register, (Mode?)null)),
        ];
        NeedRegisters();
    }

    public ConnectionLink Connection { get; }

    public DialectLink? Dialect { get; }

    /// <summary>The logic's port, with the members of its optional interfaces.</summary>
    public InterfaceFacts Port { get; }

    public OptionalPorts Optional { get; }

    /// <summary>The arguments of the connection's UseDefaults, if it has one.</summary>
    public string? Defaults { get; }

    public IReadOnlyList<Shape> ModeMembers { get; }

    public ILink MessageSource { get; }

    public ILink RegisterReader { get; }

    public ILink RegisterWriter { get; }

    /// <summary>The shared copy's registers: first those of one mode, then those of all.</summary>
    public IReadOnlyList<(Register Register, Mode? Mode)> Cached { get; }

    public bool HasMessageBuffer { get; private set; }

    /// <summary>The logic or dialect whose Frame cuts messages; null if none are read.</summary>
    public TypeFacts? Framer { get; private set; }

    /// <summary>Whether the connection's time must be looked for under it: it is an aggregate, or an interface that may stand for one.</summary>
    public bool IsLayered => Connection.IsAggregate
        || (Connection.Type.IsOpen && Connection.Bus is null && _forwarded.Count > 0);

    /// <summary>Whether the shared copy is kept apart for each address or block.</summary>
    public bool IsBanked => Cached.Count > 0 && (Selects(Shape.SelectBlock) || Selects(Shape.SelectAddress));

    /// <summary>The members of the logic's port and of the dialect's.</summary>
    public IEnumerable<Member> Listed => Port.Members.Concat(Dialect?.Port.Members ?? default);

    public bool ReadsOneRegister => Lists(Shape.ReadRegister) || Builds(Shape.UpdateRegister) || Builds(Shape.TriggerRegister);

    // Recovery writes cached registers one at a time.
    public bool WritesOneRegister =>
        Lists(Shape.WriteRegister) || Builds(Shape.UpdateRegister) || Builds(Shape.TriggerRegister) || (Lists(Shape.WriteRegisters) && Cached.Count > 0);

    /// <summary>Whether the logic's port lists this register member.</summary>
    public bool Lists(Shape shape) => _registerMembers.Contains(shape);

    /// <summary>Whether the logic's port lists this register member and no dialect has its own.</summary>
    public bool Builds(Shape shape) => Lists(shape) && Dialect?.Has(shape) != true;

    /// <summary>Whether a port's member goes straight to the connection's member of the same signature.</summary>
    public bool Forwards(Member member) => _forwarded.Any(forwarded => ReferenceEquals(forwarded, member));

    /// <summary>Whether the logic's port lists a member that selects an address on the connection.</summary>
    public bool Selects(Shape shape) => Port.Members.Any(member => member.Shape == shape.Text && !DialectServes(member));

    /// <summary>Which field member this is, unless the dialect or the connection has its own.</summary>
    public Shape? BuiltField(Member member) =>
        member.IsStatic || DialectServes(member) || Connection.Serving(member) is not null ? null : Shape.Of(member, Shape.FieldMembers);

    public bool DialectServes(Member member) => Dialect?.Type.FindInstance(member.Shape) is not null;

    /// <summary>Where a byte member of the logic's port goes: a TryWrite must not slip past a dialect's Write.</summary>
    public ILink BaseOf(Shape shape) => shape == Shape.TryWrite ? FirstWith(Shape.Write) : shape == Shape.TryRead ? FirstWith(Shape.Read) : Connection;

    // One class implements all of a port, so two interfaces that it inherits must not disagree.
    private static void CheckDistinct(InterfaceFacts port)
    {
        foreach (Member member in port.Members)
        {
            if (port.Members.FirstOrDefault(other => !ReferenceEquals(other, member) && other.ClashesWith(member)) is { } twin)
            {
                throw Misuse.NameClash.Because($"'{port.Name}' lists both '{member.Shape}' and '{twin.Shape}', which one class cannot have: rename one");
            }
        }
    }

    private void WireDialect(InterfaceFacts port, DeviceFacts device)
    {
        foreach (Member member in port.Members)
        {
            WireBytes(port, member, Shape.ByteMembers, _ => Connection, device);
        }

        CheckDistinct(port);
    }

    private void WireLogic(DeviceFacts device)
    {
        foreach (Member member in Port.Members)
        {
            if (Shape.Of(member, Shape.RegisterMembers) is { } register)
            {
                WireRegister(member, register);
            }
            else if (BuiltField(member) is { } field)
            {
                _registerMembers.Add(field == Shape.WriteField ? Shape.UpdateRegister : Shape.ReadRegister);
            }
            else if (!DialectServes(member) && Shape.Of(member, ModeMembers) is null)
            {
                WireBytes(Port, member, [.. Shape.ByteMembers, .. Shape.RegisterMembers, .. Shape.FieldMembers, .. ModeMembers], BaseOf, device);
            }
        }

        CheckDistinct(Port);
    }

    private void WireRegister(Member member, Shape shape)
    {
        bool canBuild = new[] { Shape.ReadRegister, Shape.ReadRegisters, Shape.WriteRead }.Any(RegisterReader.Has)
            && new[] { Shape.WriteRegister, Shape.WriteRegisters, Shape.Write }.Any(RegisterWriter.Has);
        bool isBuilt = shape == Shape.UpdateRegister || shape == Shape.TriggerRegister;
        if (isBuilt && !canBuild && !DialectServes(member) && Connection.Serving(member) is not null)
        {
            _forwarded.Add(member);
        }
        else
        {
            _registerMembers.Add(shape);
        }
    }

    // What the generator can build it builds. Anything else is forwarded, if the connection has it.
    private void WireBytes(InterfaceFacts port, Member member, Shape[] known, Func<Shape, ILink> linkOf, DeviceFacts device)
    {
        Shape? shape = member.IsStatic ? null : Shape.Of(member, Shape.ByteMembers);
        bool cannotBuild = shape is null || (Shape.MessageMembers.Contains(shape) && !CanBuildMessages(shape));
        if (cannotBuild && Connection.Serving(member) is not null)
        {
            _forwarded.Add(member);
        }
        else if (shape is null)
        {
            throw Unserved(port, member, known, device);
        }
        else
        {
            NeedBytes(shape, linkOf(shape));
        }
    }

    private bool CanBuildMessages(Shape shape) =>
        (MessageSource.Has(Shape.Read) || MessageSource.Has(Shape.TimedRead)) && (shape == Shape.DiscardInput || FindFramer() is not null);

    private UnservedMemberException Unserved(InterfaceFacts port, Member member, Shape[] known, DeviceFacts device)
    {
        string lists = $"'{port.Name}' lists '{(member.IsStatic ? "static " : "")}{member.Shape}', which";
        if (ReferenceEquals(port, Port) && device.Dialects.FirstOrDefault(dialect => dialect.FindInstance(member.Shape) is not null) is { } other)
        {
            return new UnservedMemberException($"{lists} '{other.Name}' offers, but no dialect for this bus does: add it to one", isNearMiss: false);
        }

        var choices = known.Select(shape => (shape.Name, shape.Text)).Concat(Connection.Members.Select(own => (own.Name, Text: own.Shape))).Distinct().ToList();
        string? nearest = Wording.Nearest(member.Name, choices.Select(choice => choice.Name));
        string advice = nearest is null
            ? "use a connection that has it, or add it with ConnectionTraits"
            : $"did you mean {Wording.Or(choices.Where(choice => choice.Name == nearest).Select(choice => $"'{choice.Text}'"))}?";
        return new UnservedMemberException(
            $"{lists} '{Connection.Type.Name}' does not have: {advice}",
            isNearMiss: known.Any(shape => shape.Name == nearest) && Shape.Of(member, Shape.Selections) is null);
    }

    private ILink FirstWith(params Shape[] shapes) => Dialect is not null && shapes.Any(Dialect.Has) ? Dialect : Connection;

    private void NeedBytes(Shape shape, ILink link)
    {
        if (shape == Shape.TryWrite || shape == Shape.TryRead)
        {
            Need(link, shape, shape == Shape.TryWrite ? Shape.Write : Shape.Read);
        }
        else if (Shape.MessageMembers.Contains(shape))
        {
            Need(MessageSource, Shape.TimedRead, Shape.Read);
            HasMessageBuffer = true;
            Framer = shape == Shape.DiscardInput ? Framer : FindFramer() ?? throw NoFrame();
        }
        else if (!Shape.AlwaysServed.Contains(shape))
        {
            Need(link, shape);
        }
    }

    private TypeFacts? FindFramer() => new[] { Dialect?.Type, _logic }.FirstOrDefault(type => type?.Find(Shape.Frame.Text) is not null);

    private MisuseException NoFrame() => Misuse.NoFrame.Because(
        $"'{_logic.Name}' reads messages, so it must say where one ends: add 'public static int Frame(byte[] buffer, int offset, int count)' to it{(Dialect is null ? "" : $" or to '{Dialect.Type.Name}'")}");

    private void NeedRegisters()
    {
        if (ReadsOneRegister || Lists(Shape.ReadRegisters))
        {
            Need(RegisterReader, Shape.ReadRegister, Shape.ReadRegisters, Shape.WriteRead);
        }

        if (WritesOneRegister || Lists(Shape.WriteRegisters))
        {
            Need(RegisterWriter, Shape.WriteRegister, Shape.WriteRegisters, Shape.Write);
        }
    }

    // Any of the shapes will do. The last is the plainest, so it is the one that the error asks for.
    private void Need(ILink link, params Shape[] shapes)
    {
        if (shapes.Any(link.Has))
        {
            return;
        }

        Shape plainest = shapes[shapes.Length - 1];
        (string does, string must) = plainest.Name switch
        {
            nameof(Shape.Write) => ("writes to its device", "be writeable"),
            nameof(Shape.WriteRead) => (shapes.Length > 1 ? "reads registers" : "writes and reads in one transfer", "be exchanging"),
            nameof(Shape.SelectBlock) => ("changes its I2C address", "select blocks"),
            _ => plainest == Shape.Read ? ("reads from its device", "be readable") : ("sets its own time-outs", "read with one"),
        };
        throw Misuse.MissingCapability.Because($"'{_logic.Name}' {does}, so its connection must {must}, but '{Connection.Type.Name}' has no '{plainest.Text}'");
    }
}
