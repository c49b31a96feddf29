namespace TransactiveOrleans.Benchmarks;

/// <summary>What the command line asks to have measured.</summary>
internal sealed record Choices(int[] Agents, int[] Homes, string[] Inputs, TimeSpan PeerLimit);
