namespace TransactiveOrleans.Grains.Tests.Simulation;

internal enum FaultKind
{
    SiloDies,
    SiloLeaves,
    SiloJoins,
    GrainSleeps,
    SecondNetworkGrain,
    CallLost,
    CallLate,
    CallDoubled,
    CallRepeatedLate,
    ReplyLost,
    ReplyLate,
    ReadFails,
    ReadLate,
    WriteFails,
    WriteStoredButFails,
    WriteFailsAndIsStoredLate,
    WriteLate,
    StoreGoesBack,
}

/// <summary>The sorts of message at which a fault may strike.</summary>
internal enum Site
{
    /// <summary>To an agent, while a tree is built.</summary>
    Tree,

    /// <summary>To an agent, while prices are searched for or a plan is made.</summary>
    Sum,

    /// <summary>To an agent, with its set point or its place.</summary>
    Order,

    /// <summary>From the network grain to a silo.</summary>
    Silo,

    /// <summary>From the operator to the network grain.</summary>
    Operator,
    Read,
    Write,
}

/// <summary>One fault. It strikes at the <paramref name="Nth"/> message of its site from the time that its round is next.</summary>
/// <param name="Size">
/// How many messages overtake what is late. It also picks the silo that goes, and how many writes the store loses.
/// </param>
internal sealed record Fault(FaultKind Kind, int Round, Site Site, int Nth, int Size)
{
    public override string ToString() => $"from round {Round}, at {Site} message {Nth}: {Kind}, size {Size}";
}
