import { ModularContainerBuilder } from 'slotbox';

class SignUp {
  static inject = ['users', 'mailer'];

  constructor(users, mailer) {
    this.users = users;
    this.mailer = mailer;
  }

  async run(address) {
    if (this.users.has(address)) throw new Error(`${address} has already signed up.`);
    await this.mailer.send({ to: address, subject: 'Welcome' });
    this.users.add(address);
  }
}

function accounts(c) {
  c['users'] = () => new Set();
  c['signUp'] = SignUp;
}

function mail(c) {
  c['mailUrl'] = () => new URL(process.env.MAIL_URL);
  c['mailer'] = ({ mailUrl }) => ({
    async send(message) {
      const response = await fetch(mailUrl, { method: 'POST', body: JSON.stringify(message) });
      if (!response.ok) throw new Error(`The mail service answered ${response.status}.`);
    },
  });
  c.slot('mailer')
    .mustSatisfy((mailer) => typeof mailer.send === 'function')
    .lock();
}

export const app = new ModularContainerBuilder([accounts, mail]);
