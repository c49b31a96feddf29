using TransactiveOrleans.Contracts;

namespace TransactiveOrleans.Web.Network;

/// <param name="Angle">From its island's middle, in radians.</param>
/// <param name="Room">How far it is from its neighbours on its ring.</param>
/// <param name="Hidden">The agents below it that the view leaves out.</param>
internal sealed record Spot(NetworkNode Node, double X, double Y, double Angle, double Room, bool IsLeaf, int Hidden);

internal sealed record Disc(double X, double Y, double Radius);

/// <summary>Lays each island's tree out in rings around its centre, and the islands in rows.</summary>
/// <remarks>
/// It depends on the tree alone, so nothing moves from round to round. Each agent claims the same length of its ring,
/// which nearer the centre is a wider angle, and a subtree gets the angle of its top agent or of its children, whichever is more.
/// </remarks>
internal sealed class TreeLayout
{
    /// <summary>Above this many agents, the labels of leaves point outward, where there is room for them.</summary>
    public const int FewAgents = 24;

    private const double Spacing = 15;
    private const double RingSpacing = 80;
    private const double DeepestRings = 380;
    private const double Rim = 90;
    private const double Gap = 16;

    // In rings. The centre has many children, so the first ring lies further out than the others lie apart.
    private const double Clearing = 0.8;

    private readonly ILookup<string?, NetworkNode> _children;
    private readonly Dictionary<string, double> _claims = [];

    public TreeLayout(NetworkNode[] nodes)
    {
        _children = nodes.ToLookup(node => node.Parent);
        foreach (var node in Enumerable.Reverse(nodes))
        {
            _claims[node.Id] = Math.Max(OwnClaim(node.Depth), ChildrenClaim(node));
        }

        var depths = nodes.GroupBy(node => node.Island).ToDictionary(island => island.Key, island => island.Max(node => node.Depth));
        var centres = _children[null].OrderBy(centre => centre.Island).ToArray();
        var rings = centres.Select(centre => RingWidth(depths[centre.Island], _claims[centre.Id])).ToArray();
        Islands = Pack([.. centres.Select((centre, index) => (rings[index] * RingsOut(depths[centre.Island])) + (nodes.Length > FewAgents ? Rim : Rim / 2))]);
        foreach (var (index, centre) in centres.Index())
        {
            Place(centre, Islands[index], rings[index], from: -Math.PI / 2, sector: 2 * Math.PI);
        }
    }

    public Dictionary<string, Spot> Spots { get; } = [];

    public Disc[] Islands { get; }

    public double Width => Islands.Select(disc => disc.X + disc.Radius).DefaultIfEmpty().Max();

    public double Height => Islands.Select(disc => disc.Y + disc.Radius).DefaultIfEmpty().Max();

    private static double RingsOut(int depth) => depth == 0 ? 0 : depth + Clearing;

    // Large agents tend to hang next to the centre, and get twice the room there.
    private static double OwnClaim(int depth) => depth == 0 ? 0 : (depth == 1 ? 2 : 1) / RingsOut(depth);

    private static double RingWidth(int depth, double claim) =>
        Math.Max(Math.Min(RingSpacing, DeepestRings / Math.Max(1, RingsOut(depth))), Spacing * claim / (2 * Math.PI));

    private static Disc[] Pack(double[] radii)
    {
        // Rows about half as wide again as the whole is high, like the panel that shows them.
        var rowWidth = Math.Max(
            3 * radii.DefaultIfEmpty().Max(), Math.Sqrt(2.2 * radii.Sum(radius => Math.Pow((2 * radius) + Gap, 2))));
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

    private double ChildrenClaim(NetworkNode node) => _children[node.Id].Sum(child => _claims[child.Id]);

    private void Place(NetworkNode node, Disc island, double ring, double from, double sector)
    {
        var children = _children[node.Id].ToArray();
        var angle = from + (sector / 2);
        var distance = RingsOut(node.Depth) * ring;
        var room = node.Depth == 0
            ? double.PositiveInfinity
            : Math.Min(distance * sector, children.Length == 0 ? double.PositiveInfinity : ring);
        var hidden = node.SubtreeAgents - 1 - children.Sum(child => child.SubtreeAgents);
        Spots[node.Id] = new Spot(
            node,
            island.X + (distance * Math.Cos(angle)),
            island.Y + (distance * Math.Sin(angle)),
            angle,
            room,
            children.Length == 0,
            hidden);
        var claimed = ChildrenClaim(node);
        foreach (var child in children)
        {
            var share = sector * _claims[child.Id] / claimed;
            Place(child, island, ring, from, share);
            from += share;
        }
    }
}
