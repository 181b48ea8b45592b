import type { ReactNode } from 'react';
import { Link, Route, Switch, useLocation } from 'wouter';
import logo from './logo.svg';
import { CampaignPage } from './pages/campaign.tsx';
import { CampaignsPage } from './pages/campaigns.tsx';
import { CatalogPage } from './pages/catalog.tsx';
import { ComparePage } from './pages/compare.tsx';
import { ProblemPage } from './pages/problem.tsx';
import { RunPage } from './pages/run.tsx';
import { StatePage } from './pages/state.tsx';
import { TransitionPage } from './pages/transition.tsx';
import { WorkersPage } from './pages/workers.tsx';
import { Notice } from './parts/notices.tsx';
import { StandingNotice } from './parts/standing-notice.tsx';
import { useLiveness } from './pulse.tsx';
import { toggleTheme, useTheme } from './theme.ts';

const SECTIONS = [
  { href: '/', label: 'Catalog', covers: /^\/($|states|problems|transitions)/ },
  { href: '/compare', label: 'Compare', covers: /^\/compare/ },
  { href: '/campaigns', label: 'Campaigns', covers: /^\/(campaigns|runs)/ },
  { href: '/workers', label: 'Workers', covers: /^\/workers/ },
];

export function App(): ReactNode {
  const [path] = useLocation();
  const theme = useTheme();
  const { failure } = useLiveness();

  return (
    <>
      <a className="skip" href="#content">
        Skip to the content
      </a>
      <header className="masthead">
        <Link href="/" className="brand">
          <img src={logo} alt="" width={26} height={26} />
          Ritzscape
        </Link>
        <nav aria-label="Sections">
          {SECTIONS.map(({ href, label, covers }) => (
            <Link key={href} href={href} aria-current={covers.test(path) ? 'page' : undefined}>
              {label}
            </Link>
          ))}
        </nav>
        <button type="button" onClick={toggleTheme}>
          {theme === 'dark' ? 'Light' : 'Dark'} theme
        </button>
      </header>
      <StandingNotice />
      <main id="content" tabIndex={-1} className={failure && 'stale'}>
        <Switch>
          <Route path="/" component={CatalogPage} />
          <Route path="/states/:id">{({ id }) => <StatePage key={id} id={id} />}</Route>
          <Route path="/problems/:id">{({ id }) => <ProblemPage key={id} id={id} />}</Route>
          <Route path="/transitions/:id">{({ id }) => <TransitionPage key={id} id={id} />}</Route>
          <Route path="/compare" component={ComparePage} />
          <Route path="/campaigns" component={CampaignsPage} />
          <Route path="/campaigns/:id">{({ id }) => <CampaignPage key={id} id={id} />}</Route>
          <Route path="/runs/:id">{({ id }) => <RunPage key={id} id={id} />}</Route>
          <Route path="/workers" component={WorkersPage} />
          <Route>
            <Notice title="There is no such page">
              <Link href="/">Go to the catalog</Link>
            </Notice>
          </Route>
        </Switch>
      </main>
    </>
  );
}
