using System.Globalization;
using TransactiveOrleans.Contracts;
using TransactiveOrleans.Core.Markets;
using TransactiveOrleans.Web.Markets;

namespace TransactiveOrleans.Web.Forms;

/// <summary>A changed copy of a market, as it is being asked for.</summary>
internal sealed class WhatIfDraft(MarketState original)
{
    private const int MostAdded = 1_000;

    public string Name { get; set; } = "";

    public bool FromNow { get; set; } = !original.CanReplay;

    public SettingsDraft Settings { get; } = new(original.Settings);

    /// <summary>The id of an agent to add more of; empty for none.</summary>
    public string Model { get; set; } = "";

    public string Count { get; set; } = "1";

    public string SuggestName(IReadOnlyCollection<string> taken)
    {
        var stem = original.Name[..Math.Min(original.Name.Length, MarketName.MaxLength - 8)];
        return Enumerable.Range(2, taken.Count + 1).Select(number => $"{stem}-{number}").First(name => !taken.Contains(name));
    }

    /// <summary>Makes the copy and changes it. If a change is refused, no copy is left.</summary>
    public async Task Create(MarketDirectory markets, string name)
    {
        var (settings, count) = (Settings.ReadChanges(), ReadCount());
        await markets.Open(original.Name).Copy(name, FromNow);
        var copy = markets.Open(name);
        try
        {
            await (settings.Length > 0 ? copy.UpdateSettings(settings) : Task.CompletedTask);
            await (count > 0 ? AddMore(copy, count) : Task.CompletedTask);
        }
        catch (InvalidInputException)
        {
            await copy.Delete();
            throw;
        }
    }

    private int ReadCount()
    {
        if (Model.Trim().Length == 0)
        {
            return 0;
        }

        return int.TryParse(Count, CultureInfo.InvariantCulture, out var count) && count is >= 1 and <= MostAdded
            ? count
            : throw new InvalidInputException(new Problem("", $"give a whole number from 1 to {MostAdded:N0}", "count"));
    }

    private async Task AddMore(MarketHandle copy, int count)
    {
        var scenario = await copy.GetScenario();
        var model = Array.Find(scenario.Agents, agent => agent.Id == Model.Trim())
            ?? throw new InvalidInputException(
                new Problem("", $"there is no agent '{Model.Trim()}' in the copy's first round", "model"));
        HashSet<string> taken =
        [
            .. scenario.Agents.Concat(scenario.Events.OfType<AddEvent>().Select(add => add.Agent)).Select(agent => agent.Id),
        ];
        var ids = Enumerable.Range(2, count + taken.Count).Select(number => $"{model.Id} ({number})").Where(id => !taken.Contains(id));
        foreach (var agent in ids.Take(count).Select(id => model with { Id = id }))
        {
            // Linked to its model, it is in the same island.
            await copy.PutAgent(agent, [model.Id]);
        }
    }
}
