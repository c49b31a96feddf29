using TransactiveOrleans.Contracts;

namespace TransactiveOrleans.Web.Network;

/// <param name="Angle">From its island's middle, in radians.</param>
/// <param name="Room">How far it is from its neighbours on its ring.</param>
/// <param name="Hidden">The agents below it that the view leaves out.</param>
internal sealed record Spot(NetworkNode Node, double X, double Y, double Angle, double Room, bool IsLeaf, int Hidden);

internal sealed record Disc(double X, double Y, double Radius);

/// <summary>Lays each island's tree out in rings around its centre, and the islands in rows.</summary>
/// <remarks>It depends on the tree alone, so nothing moves from round to round. Every leaf gets the same angle, and a parent the middle of its leaves.</remarks>
internal sealed class TreeLayout
{
    private const double LeafSpacing = 15;
    private const double RingSpacing = 70;
    private const double DeepestRings = 420;
    private const double Rim = 70;
    private const double Gap = 16;

    private readonly ILookup<string?, NetworkNode> _children;
    private readonly Dictionary<string, int> _leaves = [];

    public TreeLayout(NetworkNode[] nodes)
    {
        _children = nodes.ToLookup(node => node.Parent);
        foreach (var node in Enumerable.Reverse(nodes))
        {
            _leaves[node.Id] = Math.Max(1, _children[node.Id].Sum(child => _leaves[child.Id]));
        }

        var depths = nodes.GroupBy(node => node.Island).ToDictionary(island => island.Key, island => island.Max(node => node.Depth));
        var centres = _children[null].OrderBy(centre => centre.Island).ToArray();
        var reaches = centres.Select(centre => Reach(depths[centre.Island], _leaves[centre.Id])).ToArray();
        Islands = Pack([.. reaches.Select(reach => reach + (reach > 0 ? Rim : Rim * 0.7))]);
        foreach (var (index, centre) in centres.Index())
        {
            var ring = reaches[index] / Math.Max(1, depths[centre.Island]);
            Place(centre, Islands[index], ring, from: -Math.PI / 2, sector: 2 * Math.PI);
        }
    }

    public Dictionary<string, Spot> Spots { get; } = [];

    public Disc[] Islands { get; }

    public double Width => Islands.Select(disc => disc.X + disc.Radius).DefaultIfEmpty().Max();

    public double Height => Islands.Select(disc => disc.Y + disc.Radius).DefaultIfEmpty().Max();

    private static double Reach(int depth, int leaves) =>
        depth == 0 ? 0 : Math.Max(Math.Min((depth + 1) * RingSpacing, DeepestRings), leaves * LeafSpacing / (2 * Math.PI));

    private static Disc[] Pack(double[] radii)
    {
        // Rows about half as wide again as the whole is high, like the panel that shows them.
        var rowWidth = Math.Max(3 * radii.DefaultIfEmpty().Max(), Math.Sqrt(2.2 * radii.Sum(radius => Math.Pow((2 * radius) + Gap, 2))));
        var discs = new List<Disc>();
        double left = 0, top = 0, rowHeight = 0;
        foreach (var radius in radii)
        {
            if (left > 0 && left + (2 * radius) > rowWidth)
            {
                top += rowHeight + Gap;
                left = 0;
                rowHeight = 0;
            }

            rowHeight = Math.Max(rowHeight, 2 * radius);
            discs.Add(new Disc(left + radius, top + (rowHeight / 2), radius));
            left += (2 * radius) + Gap;
        }

        return [.. discs];
    }

    private void Place(NetworkNode node, Disc island, double ring, double from, double sector)
    {
        var children = _children[node.Id].ToArray();
        var angle = from + (sector / 2);
        var distance = node.Depth * ring;
        var room = node.Depth == 0 ? double.PositiveInfinity : Math.Min(distance * sector, children.Length == 0 ? double.PositiveInfinity : ring);
        var hidden = node.SubtreeAgents - 1 - children.Sum(child => child.SubtreeAgents);
        Spots[node.Id] = new Spot(node, island.X + (distance * Math.Cos(angle)), island.Y + (distance * Math.Sin(angle)), angle, room, children.Length == 0, hidden);
        foreach (var child in children)
        {
            var share = sector * _leaves[child.Id] / _leaves[node.Id];
            Place(child, island, ring, from, share);
            from += share;
        }
    }
}
