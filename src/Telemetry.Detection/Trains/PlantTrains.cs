using Telemetry.Detection.Plants;

namespace Telemetry.Detection.Trains;

/// <summary>Gives a plant its train follower, so that the plant itself need know nothing of trains.</summary>
internal static class PlantTrains
{
    extension(Plant plant)
    {
        public TrainFollower Trains => (TrainFollower)plant.Follower!;

        /// <summary>Call this before wiring any rule, as watches are updated in the order in which they were made.</summary>
        public void FollowTrains() => plant.Follower = new TrainFollower(plant, plant.Names, plant.Verdicts);
    }
}
