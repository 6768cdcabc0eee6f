# A model of one's own: the chance that one case of influenza starts an outbreak, by its date and that of a campaign.
solver: seasonal-outbreak
model: models/flu.yaml
parameters:
  campaign_start: [190, 280, 340]
  introduction_time: {from: 0, to: 360, step: 10}
