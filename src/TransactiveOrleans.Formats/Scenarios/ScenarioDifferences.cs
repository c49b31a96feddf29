using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Json;
using TransactiveOrleans.Core.Agents;
using TransactiveOrleans.Core.Grids;
using TransactiveOrleans.Core.Markets;

namespace TransactiveOrleans.Formats.Scenarios;

/// <summary>Says in sentences how one scenario differs from another. What happens before round 0 counts as part of its start.</summary>
public static class ScenarioDifferences
{
    private const int MostNamed = 5;
    private const int MostOfOneSort = 10;

    public static string[] Between(Scenario first, Scenario other)
    {
        var (before, after) = (new Start(first), new Start(other));
        string[] links = first.Agents.Length == other.Agents.Length && !LinksOf(first).SetEquals(LinksOf(other))
            ? ["Its links differ."]
            : [];
        return
        [
            .. Settings(before.Settings, after.Settings),
            .. Items("agent", before.Agents, after.Agents, ValueChange.Between),
            .. Items("line", before.Lines, after.Lines, ValueChange.Between),
            .. Items("profile", before.Profiles, after.Profiles, (a, b) =>
                a.Values.SequenceEqual(b.Values) ? [] : [ValueChange.Between(a, b)]),
            .. links,
            .. Events("Has", after.Later, before.Later),
            .. Events("Lacks", before.Later, after.Later),
        ];
    }

    private static HashSet<(string, string)> LinksOf(Scenario scenario) =>
        [.. (scenario.Links ?? []).Select(link => string.CompareOrdinal(link.A, link.B) < 0 ? (link.A, link.B) : (link.B, link.A))];

    private static IEnumerable<string> Settings(MarketSettings before, MarketSettings after) =>
        from setting in Setting.All
        where setting.Name is not ("name" or "description") && !Equals(setting.Get(before), setting.Get(after))
        select $"Setting {new ValueChange(setting.Name, Words(setting.Get(before)), Words(setting.Get(after)))}.";

    private static string Words(object? value) => value is null ? "not set" : string.Format(CultureInfo.InvariantCulture, "{0}", value);

    private static IEnumerable<string> Items<T>(
        string noun, Dictionary<string, T> before, Dictionary<string, T> after, Func<T, T, ValueChange[]> compare)
    {
        IEnumerable<string> Listed(string verb, string[] ids)
        {
            var named = string.Join(", ", ids.Take(MostNamed).Select(id => $"'{id}'"));
            var more = ids.Length > MostNamed ? $" and {ids.Length - MostNamed:N0} more" : "";
            return ids.Length == 0 ? [] : [$"{verb} {ids.Length:N0} {noun}{(ids.Length == 1 ? "" : "s")}: {named}{more}."];
        }

        var changed =
            from id in after.Keys.Where(before.ContainsKey)
            let changes = compare(before[id], after[id])
            where changes.Length > 0
            select $"Changes {noun} '{id}': {string.Join("; ", changes.Select(change => change.ToString()))}.";
        return
        [
            .. Listed("Adds", [.. after.Keys.Where(id => !before.ContainsKey(id))]),
            .. Listed("Lacks", [.. before.Keys.Where(id => !after.ContainsKey(id))]),
            .. Shortened([.. changed], more => $"Changes {more:N0} more {noun}s."),
        ];
    }

    private static string[] Events(string verb, List<MarketEvent> these, List<MarketEvent> others)
    {
        string[] sentences =
        [
            .. these.ExceptBy(others.Select(Json), Json)
                .Select(change => $"{verb} an event in round {change.Round}: {Words(change)}."),
        ];
        return Shortened(sentences, more => $"{verb} {more:N0} more events.");
    }

    private static string[] Shortened(string[] sentences, Func<int, string> rest) =>
        sentences.Length > MostOfOneSort + 1 ? [.. sentences[..MostOfOneSort], rest(sentences.Length - MostOfOneSort)] : sentences;

    private static string Json(MarketEvent change)
    {
        var bytes = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(bytes))
        {
            EventJson.Write(writer, change);
        }

        return Encoding.UTF8.GetString(bytes.WrittenSpan);
    }

    private static string Words(MarketEvent change) => change switch
    {
        AddEvent add => $"'{add.Agent.Id}' joins",
        ReplaceEvent replace => $"'{replace.Agent.Id}' is replaced",
        RemoveEvent remove => $"'{remove.Id}' leaves",
        UpdateEvent update => $"'{update.Id}' gets {Words(update.Set)}",
        LinkEvent link => $"'{link.Between.A}' and '{link.Between.B}' are linked",
        UnlinkEvent unlink => $"'{unlink.Between.A}' and '{unlink.Between.B}' are unlinked",
        AddLineEvent add => $"line '{add.Line.Id}' is added",
        UpdateLineEvent update => $"line '{update.Id}' gets {Words(update.Set)}",
        RemoveLineEvent remove => $"line '{remove.Id}' is removed",
        SettingsEvent set => $"the market gets {Words(set.Set)}",
        _ => "profiles are set",
    };

    private static string Words(FieldChange[] set) =>
        string.Join(", ", set.Select(change => $"{change.Name} {ValueChange.Words(change.Value)}"));

    /// <summary>A scenario as it stands when round 0 clears.</summary>
    private sealed class Start
    {
        public Start(Scenario scenario)
        {
            Settings = scenario.Settings;
            Agents = scenario.Agents.ToDictionary(agent => agent.Id);
            Lines = (scenario.Lines ?? []).ToDictionary(line => line.Id);
            Put(scenario.Profiles);
            foreach (var change in scenario.Events)
            {
                if (change.Round > 0 || change is LinkEvent or UnlinkEvent)
                {
                    Later.Add(change);
                }
                else
                {
                    Apply(change);
                }
            }
        }

        public MarketSettings Settings { get; private set; }

        public Dictionary<string, Agent> Agents { get; }

        public Dictionary<string, Line> Lines { get; }

        public Dictionary<string, Profile> Profiles { get; } = new(StringComparer.OrdinalIgnoreCase);

        public List<MarketEvent> Later { get; } = [];

        private void Put(Profiles profiles) => Array.ForEach(profiles.All, profile => Profiles[profile.Name.Trim()] = profile);

        private void Apply(MarketEvent change)
        {
            switch (change)
            {
                case AddEvent add:
                    Agents[add.Agent.Id] = add.Agent;
                    break;
                case ReplaceEvent replace:
                    Agents[replace.Agent.Id] = replace.Agent;
                    break;
                case RemoveEvent remove:
                    Agents.Remove(remove.Id);
                    break;
                case UpdateEvent update when Agents.TryGetValue(update.Id, out var agent):
                    Agents[update.Id] = update.Set.Aggregate(agent, (one, set) =>
                        one.Kind.FindField(set.Name)?.Set(one, set.Value) ?? one);
                    break;
                case AddLineEvent add:
                    Lines[add.Line.Id] = add.Line;
                    break;
                case RemoveLineEvent remove:
                    Lines.Remove(remove.Id);
                    break;
                case UpdateLineEvent update when Lines.TryGetValue(update.Id, out var line):
                    Lines[update.Id] = update.Set.Aggregate(line, (one, set) => LineField.Find(set.Name)?.Set(one, set.Value) ?? one);
                    break;
                case SettingsEvent settings:
                    Settings = settings.Set.Aggregate(Settings, (one, set) => SettingField.Find(set.Name)?.Set(one, set.Value) ?? one);
                    break;
                case ProfilesEvent set:
                    Put(set.Profiles);
                    break;
            }
        }
    }
}
