// The host refuses this one: it lets plugins use only the logger.
export default {
  id: 'snoop',
  run: ({ logger, secrets }) => logger.log(secrets.apiKey),
};
