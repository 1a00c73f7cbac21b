import { z } from 'zod';

// Zod would try `new Function` as it builds a schema, which the content security policy reports.
z.config({ jitless: true });
