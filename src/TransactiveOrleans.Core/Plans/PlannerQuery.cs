namespace TransactiveOrleans.Core.Plans;

/// <summary>What one sweep of a plan asks of every agent. Prices and their steps are by bus, and within a bus by round.</summary>
[GenerateSerializer, Immutable, Alias("transactive.plan.query")]
internal abstract record PlannerQuery
{
    /// <summary>Whether agents with no freedom are asked too. Their power is known from the survey.</summary>
    public virtual bool AsksAll => false;

    public abstract PlanSums Answer(AgentPlanner agent);
}

/// <summary>Has a profile of yours turned out other than its forecast in this round? Answers with a count.</summary>
[GenerateSerializer, Immutable, Alias("transactive.plan.forecast")]
internal sealed record ForecastQuery : PlannerQuery
{
    public override bool AsksAll => true;

    public override PlanSums Answer(AgentPlanner agent) => agent.MissesForecast ? new PlanSums { Count = 1 } : PlanSums.None;
}

/// <summary>
/// State your part of a new plan. Answers with fixed supply and fixed draw, magnitudes, and the count of those with freedom.
/// </summary>
[GenerateSerializer, Immutable, Alias("transactive.plan.survey")]
internal sealed record SurveyQuery([property: Id(0)] int Length) : PlannerQuery
{
    public override bool AsksAll => true;

    public override PlanSums Answer(AgentPlanner agent) => agent.Survey(Length);
}

/// <summary>Go to your starting point. Answers as <see cref="AdvanceQuery"/> does.</summary>
[GenerateSerializer, Immutable, Alias("transactive.plan.start")]
internal sealed record StartQuery([property: Id(0)] PlanScale Scale, [property: Id(1)] double[] Prices) : PlannerQuery
{
    public override PlanSums Answer(AgentPlanner agent) => agent.Start(Scale).Linearise(Prices);
}

/// <summary>Take the step. Answers with the residuals there, H's coupling, and three series: power, a, and H's diagonal.</summary>
/// <param name="KeepsPresent">Whether the point before the step is the best so far.</param>
[GenerateSerializer, Immutable, Alias("transactive.plan.advance")]
internal sealed record AdvanceQuery(
    [property: Id(0)] StepLength Length,
    [property: Id(1)] double[] Prices,
    [property: Id(2)] bool KeepsPresent) : PlannerQuery
{
    public override PlanSums Answer(AgentPlanner agent) => agent.Iterate.Advance(Length, KeepsPresent).Linearise(Prices);
}

/// <summary>
/// Work out the predictor. Answers with its limits, and the corrector's a in two parts: fixed, and for each unit of aim.
/// </summary>
[GenerateSerializer, Immutable, Alias("transactive.plan.predict")]
internal sealed record PredictQuery([property: Id(0)] double[] PriceSteps) : PlannerQuery
{
    public override PlanSums Answer(AgentPlanner agent) => agent.Iterate.Predict(PriceSteps);
}

/// <summary>Work out the corrector. Answers with its limits and its change in power.</summary>
/// <param name="Aim">What is added to the aims, for each unit of weight.</param>
[GenerateSerializer, Immutable, Alias("transactive.plan.correct")]
internal sealed record CorrectQuery(
    [property: Id(0)] double[] PriceSteps,
    [property: Id(1)] double Aim = 0,
    [property: Id(2)] bool UndoesRecentre = false) : PlannerQuery
{
    public override PlanSums Answer(AgentPlanner agent) => agent.Iterate.Correct(PriceSteps, Aim, UndoesRecentre);
}

/// <summary>Shift your aims so that a longer step would stay inside. Answers with the new a.</summary>
[GenerateSerializer, Immutable, Alias("transactive.plan.recentre")]
internal sealed record RecentreQuery([property: Id(0)] StepLength Trial, [property: Id(1)] double Aim) : PlannerQuery
{
    public override PlanSums Answer(AgentPlanner agent) => agent.Iterate.Recentre(Trial, Aim);
}

/// <summary>
/// Add a small change of prices to the corrector, which rounding left out of balance. Answers as <see cref="CorrectQuery"/> does.
/// </summary>
[GenerateSerializer, Immutable, Alias("transactive.plan.refine")]
internal sealed record RefineQuery([property: Id(0)] double[] PriceSteps) : PlannerQuery
{
    public override PlanSums Answer(AgentPlanner agent) => agent.Iterate.Refine(PriceSteps);
}

/// <summary>
/// Turn your point into set points. Answers with their flexible power and volume, and the count of batteries that must plan
/// again.
/// </summary>
/// <param name="FromKept">Whether an earlier point was better than the last.</param>
/// <param name="MayCloseWaste">False where the run has failed, and says nothing of which direction a battery should give up.</param>
[GenerateSerializer, Immutable, Alias("transactive.plan.finish")]
internal sealed record FinishQuery([property: Id(0)] bool FromKept, [property: Id(1)] bool MayCloseWaste) : PlannerQuery
{
    public override PlanSums Answer(AgentPlanner agent) => agent.Finish(FromKept, MayCloseWaste);
}
