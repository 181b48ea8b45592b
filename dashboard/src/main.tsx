import '@fontsource-variable/inter/wght.css';
import './styles/base.css';
import './styles/parts.css';
import './styles/gallery.css';
import './styles/figures.css';
import './styles/formula.css';
import { QueryClientProvider } from '@tanstack/react-query';
import { createRoot } from 'react-dom/client';
import { queryClient } from './api.ts';
import { App } from './app.tsx';
import { keepPlaces } from './place.ts';
import { LivenessProvider } from './pulse.tsx';

keepPlaces();
createRoot(document.getElementById('root') as HTMLElement).render(
  <QueryClientProvider client={queryClient}>
    <LivenessProvider>
      <App />
    </LivenessProvider>
  </QueryClientProvider>,
);
